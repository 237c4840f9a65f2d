using System;
using System.Collections.Generic;

enum Code { Push, Add, Multiply, Duplicate, Swap, Over, JumpIfZero, Jump, Print, Halt }

struct Instruction {
  public readonly Code Code;
  public readonly int Operand;
  public Instruction(Code code, int operand) : this() { Code = code; Operand = operand; }
}

class Machine {
  readonly long[] stack = new long[8];
  int top = -1;
  public Action<long> OnPrint = delegate { };

  public int Run(params Instruction[] program) {
    for (int at = 0, steps = 1; ; steps++) {
      Instruction next = program[at++];
      switch (next.Code) {
        case Code.Push: stack[++top] = next.Operand; break;
        case Code.Add: stack[top - 1] += stack[top--]; break;
        case Code.Multiply: stack[--top] *= stack[top + 1]; break;
        case Code.Duplicate: case Code.Over: stack[top + 1] = stack[top++ - (next.Code == Code.Over ? 1 : 0)]; break;
        case Code.Swap: long held = stack[top]; stack[top] = stack[top - 1]; stack[top - 1] = held; break;
        case Code.JumpIfZero: if (stack[top--] == 0) at = next.Operand; break;
        case Code.Jump: at = next.Operand; continue;
        case Code.Print: OnPrint(stack[top]); break;
        default: return steps;
      }
    }
  }
}

class Program {
  static Instruction I(Code code, int operand = 0) { return new Instruction(code, operand); }

  static void Main() {
    var printed = new List<long>();
    var machine = new Machine { OnPrint = printed.Add };
    int steps = machine.Run(
      I(Code.Push, 1), I(Code.Push, 15), I(Code.Duplicate), I(Code.JumpIfZero, 12), I(Code.Swap), I(Code.Over),
      I(Code.Multiply), I(Code.Print), I(Code.Swap), I(Code.Push, -1), I(Code.Add), I(Code.Jump, 2), I(Code.Halt));
    Console.WriteLine(steps + " " + printed.Count + " " + printed[printed.Count - 1]);
  }
}
