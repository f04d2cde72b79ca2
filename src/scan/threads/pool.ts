export { examineAll, type Outcome } from "../examine";
