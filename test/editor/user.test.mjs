// What a person sees and does, with the packaged extension. The files in user/ share one window.
// `USER_TESTS=word npm test -- editor/user` runs those with the word in their name.
import { after, before, describe, test } from "node:test";
import { AS_A_USER, Window } from "./support/window.mjs";
import agents from "./user/agents.mjs";
import cache from "./user/cache.mjs";
import files from "./user/files.mjs";
import guard from "./user/guard.mjs";
import reading from "./user/reading.mjs";
import seeing from "./user/seeing.mjs";
import verdict from "./user/verdict.mjs";

describe("as a user", AS_A_USER, () => {
  let window;
  before(async () => (window = await Window.start()));
  after(() => window.stop());

  // The first test and the last need windows of their own.
  for (const [part, addTests] of Object.entries({ cache, seeing, verdict, files, reading, guard, agents })) {
    addTests((title, run) => {
      const name = `${part}: ${title}`;
      if (new RegExp(process.env.USER_TESTS ?? "").test(name)) test(name, () => window.explaining(name, run));
    });
  }
});
