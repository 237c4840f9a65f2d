import { expect, test } from "./support/index.ts";
import { open, output, problems } from "./support/playground.ts";

const nested = (before: string, after: string, depth: number) => ({
  "main.elotos": `function id(n: nat): nat is n endfunc
    function main: nat is ${before.repeat(depth)} id(1) ${after.repeat(depth)} endfunc`,
});

for (const [before, after, depth] of [
  ["id(", ")", 250],
  ["1 * ", "", 250],
  ["case id(1) in 0 -> 0 otherwise ", " endcase", 125],
] as const) {
  test(`\`${before}…\` nests to the limit within a worker's stack`, async ({ page }) => {
    await open(page, nested(before, after, depth));
    await expect(output(page)).toHaveText("1");
  });
}

test("deeper E-LOTOS nesting is refused", async ({ page }) => {
  await open(page, nested("id(", ")", 5000));
  await expect(problems(page)).toContainText("limit on nesting");
});
