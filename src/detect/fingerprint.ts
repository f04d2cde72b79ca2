declare const BUILD_RULES_FINGERPRINT: string;

/** A hash of every source file that can change a verdict. The build computes it, so nobody has to remember to. */
export const RULES_FINGERPRINT: string = BUILD_RULES_FINGERPRINT;
