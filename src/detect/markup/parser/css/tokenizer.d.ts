declare module "css-tree/tokenizer" {
  export const tokenNames: string[];
  export function tokenize(source: string, onToken: (type: number, start: number, end: number) => void): void;
}
