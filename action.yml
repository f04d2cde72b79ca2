name: Plainsight
description: Fails on text that people cannot see and coding agents obey.
branding:
  icon: eye
  color: blue
inputs:
  since:
    description: Report only what this commit does not have, and check the commit messages since. Empty scans everything.
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha }}
  fail-on:
    description: The lowest severity that fails the step (LOW, MEDIUM, HIGH or CRITICAL), or never.
    default: MEDIUM
  untrusted:
    description: With true, obey no ignore file, directive, baseline or setting that the repository ships.
    default: "false"
  working-directory:
    description: The folder to scan.
    default: .
  sarif-file:
    description: Also write a SARIF report to this file, for github/codeql-action/upload-sarif.
    default: ""
runs:
  using: composite
  steps:
    - name: Build Plainsight
      shell: bash
      working-directory: ${{ github.action_path }}
      run: node esbuild.mjs --no-types
    - name: Fetch the history that the comparison needs
      if: inputs.since != ''
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        SINCE: ${{ inputs.since }}
      run: |
        if [ "$(git rev-parse --is-shallow-repository)" = true ]; then
          git fetch --quiet --no-tags --unshallow origin "$(git rev-parse HEAD)"
        fi
        git rev-parse --quiet --verify --end-of-options "$SINCE^{commit}" > /dev/null ||
          git fetch --quiet --no-tags origin '+refs/heads/*:refs/remotes/origin/*'
    - name: Scan
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        PLAINSIGHT: ${{ github.action_path }}/dist/cli.js
        SINCE: ${{ inputs.since }}
        FAIL_ON: ${{ inputs.fail-on }}
        UNTRUSTED: ${{ inputs.untrusted }}
        SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        scan=(node "$PLAINSIGHT" scan . --redact --no-cache "--fail-on=$FAIL_ON")
        if [ -n "$SINCE" ]; then scan+=("--since=$SINCE" --commits); fi
        if [ "$UNTRUSTED" != false ]; then scan+=(--untrusted); fi
        # The run after this one finds the same, and its exit code is the step's.
        if [ -n "$SARIF_FILE" ]; then report=$("${scan[@]}" --format sarif 2> /dev/null) || true; fi
        status=0
        "${scan[@]}" --format github || status=$?
        if [ -n "$SARIF_FILE" ]; then printf '%s\n' "$report" > "$SARIF_FILE"; fi
        exit "$status"
