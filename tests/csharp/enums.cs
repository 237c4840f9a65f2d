using System;
using System.Collections.Generic;

enum Level { Low = 1, Middle, High = 10, Highest }
enum Access { None = 0, Read = 1, Write = 1 << 1, Both = Read | Write }

class Program {
  static Level unset;

  static void Main() {
    Level level = Level.Middle;
    Console.WriteLine($"{level} {(int)level} {(Level)11} {(Level)5} {unset} {level + 8} {Level.High - level}");
    Console.WriteLine($"{level < Level.High} {level == Level.Middle} {level.Equals(Level.Middle)} {level.GetType().Name}");
    Access access = Access.Read;
    access |= Access.Write;
    Console.WriteLine(access + " " + (access & ~Access.Read) + " " + ((access & Access.Write) != 0));
    object boxed = level;
    Console.WriteLine($"{boxed} {boxed is Level} {boxed is int} {(Level)boxed}");
    var counts = new Dictionary<Level, int> { { Level.Low, 3 }, { Level.High, 4 } };
    int[] table = new int[12];
    table[(int)Level.High] = counts[Level.High];
    Console.WriteLine(table[10] + " " + default(Access));
  }
}
