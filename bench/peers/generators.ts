// The stream benchmarks, in JavaScript.

import type { Peer } from "./peer.ts";

const COUNT = 20_000_000;

type Numbers = Iterable<number>;

function* numbers(count: number): Numbers {
  for (let i = 0; i < count; i++) yield i;
}

function* multiplesOfThree(source: Numbers): Numbers {
  for (const n of source) if (n % 3 === 0) yield n;
}

function* doubled(source: Numbers): Numbers {
  for (const n of source) yield n * 2;
}

function sum(source: Numbers): string {
  let total = 0;
  for (const n of source) total += n;
  return String(total);
}

export const pipeline: Peer = () => () => sum(doubled(multiplesOfThree(numbers(COUNT))));

export const stages: Peer = () => () => {
  let source = numbers(COUNT);
  for (const stage of "filter map".split(" ")) source = stage === "filter" ? multiplesOfThree(source) : doubled(source);
  return sum(source);
};

interface Tree {
  left: Tree | null;
  value: number;
  right: Tree | null;
}

function build(from: number, to: number): Tree | null {
  if (from >= to) return null;
  const middle = (from + to) >> 1;
  return { left: build(from, middle), value: middle, right: build(middle + 1, to) };
}

function* walk(node: Tree): Numbers {
  if (node.left) yield* walk(node.left);
  yield node.value;
  if (node.right) yield* walk(node.right);
}

export const tree: Peer = () => {
  const root = build(0, 1_000_000)!;
  return () => sum(walk(root));
};
