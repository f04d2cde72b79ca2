import type { Span } from "../types";
import * as orders from "./orders";

export { LEAD, mayGiveOrders } from "./orders";

export function findOrder(
  text: string,
  setting: { agentFile: boolean; folded: boolean; anyOrder?: boolean },
): Span | undefined {
  return orders.findOrder(text, { ...setting, disguised: setting.folded });
}
