// What Ohm's rule objects have, and its own declarations leave out.
import "ohm-js";

declare module "ohm-js" {
  interface Grammar {
    toRecipe(): string;
  }
  interface Terminal {
    obj: string;
  }
  interface Range {
    from: string;
    to: string;
  }
  interface Param {
    index: number;
  }
  interface Iter {
    expr: PExpr;
  }
  interface Not {
    expr: PExpr;
  }
  interface Lookahead {
    expr: PExpr;
  }
  interface Apply {
    ruleName: string;
    args: PExpr[];
  }
}
