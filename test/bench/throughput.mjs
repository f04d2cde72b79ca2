// All rules on one thread, against anti-trojan-source. Words after `--only=` pick kinds.
import { againstPeer } from "./kinds.mjs";

await againstPeer(new RegExp(process.argv.find((arg) => arg.startsWith("--only="))?.slice(7) ?? "", "i"));
