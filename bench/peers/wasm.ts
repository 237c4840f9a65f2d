// Wasm that is written by hand.

import type { Peer } from "./peer.ts";

const written =
  (name: string): Peer =>
  async () => {
    const bytes = await (await fetch(`/peers/${name}.wasm`)).arrayBuffer();
    return async () => {
      const { instance } = await WebAssembly.instantiate(bytes);
      return String((instance.exports.main as () => number | bigint)());
    };
  };

export const wasmLoop = written("loop");
export const wasmMachines = written("machines");
export const wasmFibonacci = written("fibonacci");
export const wasmDescent = written("descent");
