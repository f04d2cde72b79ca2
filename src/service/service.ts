// The scan service of one folder in the editor. It lives in a thread of its own, so all that it takes and gives is plain data.
import type { RuleThreads } from "./threads/rule-threads";
import { CacheCalls } from "./cache-calls";
import { DocumentCalls } from "./documents/calls";
import { FixCalls } from "./fix-calls";
import { FolderCalls } from "./folders/calls";
import { Lifecycle } from "./lifecycle";
import { RevealCalls } from "./reveal-calls";
import type { ScanService, ServiceEvents } from "./protocol";
import { ServiceState } from "./state";
import { VetCalls } from "./vet-calls";

/** Each public method of these is a call that the editor can make. No two may have one name. */
const GROUPS = [
  // In the order of the alphabet.
  CacheCalls,
  DocumentCalls,
  FixCalls,
  FolderCalls,
  Lifecycle,
  RevealCalls,
  VetCalls,
] as const;

/** The compiler holds this against the protocol. */
type Implemented = { [M in keyof ScanService]: Extract<InstanceType<(typeof GROUPS)[number]>, Record<M, unknown>>[M] };

export function createService(events: ServiceEvents, rules: RuleThreads): ScanService {
  const state = new ServiceState(events, rules);
  const calls: Record<string, unknown> = {};
  for (const Calls of GROUPS) {
    const group = new Calls(state);
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(Calls.prototype))) {
      if (name !== "constructor") calls[name] = (value as () => unknown).bind(group);
    }
  }
  return calls as Implemented;
}
