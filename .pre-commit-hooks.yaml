- id: plainsight
  name: Plainsight
  description: Refuses text that people cannot see and coding agents obey.
  language: node
  # An agent often makes the commit, and then reads this hook's output.
  entry: plainsight scan --redact
  # What follows is file names, even if one begins with a dash.
  args: ["--"]
  require_serial: true
