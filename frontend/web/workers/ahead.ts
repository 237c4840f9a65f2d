// Compiles the program that was last checked while the user pauses, so that Run need not wait for it.

import type { Program } from "./protocol";

const PAUSE_MS = 150;
/** A program that takes longer than this to check would hold up the next keystroke. */
const SLOWEST_CHECK_MS = 100;

const keyOf = ({ files, main, eval: expression, fuse, data }: Program) =>
  JSON.stringify([files, main, expression, fuse, data.map(({ id, name }) => [id, name])]);

export class Ahead {
  private waiting: (() => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private ready: { key: string; answer: unknown } | undefined;
  /** The compiler cannot go on after one, so the next request must meet it. */
  private crash: { error: unknown } | undefined;

  checked(program: Program, milliseconds: number, compile: () => unknown): void {
    const key = keyOf(program);
    const isWorthwhile = milliseconds < SLOWEST_CHECK_MS && key !== this.ready?.key;
    this.waiting = isWorthwhile ? () => (this.ready = { key, answer: compile() }) : undefined;
  }

  /** Call it as each request starts. */
  interrupt(): void {
    clearTimeout(this.timer);
    if (this.crash) throw this.crash.error;
  }

  /** Call it as each request ends. */
  resume(): void {
    this.timer = setTimeout(() => {
      try {
        this.waiting?.();
      } catch (error) {
        this.crash = { error };
      }
      this.waiting = undefined;
    }, PAUSE_MS);
  }

  answerFor(program: Program): unknown {
    this.waiting = undefined;
    return this.ready?.key === keyOf(program) ? this.ready.answer : undefined;
  }
}
