declare const BUILD_VERSION: string;

export const VERSION: string = BUILD_VERSION;
