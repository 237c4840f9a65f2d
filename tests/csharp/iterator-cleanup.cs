using System;
using System.Collections.Generic;

class Program {
  static IEnumerable<int> Guarded(string name, int failAt) {
    try {
      for (int i = 0; i < 3; i++) {
        try {
          if (i == failAt) throw new Exception(name + " failed");
          yield return i;
        } finally { Console.Write($"{name}{i} "); }
      }
    } finally { Console.Write(name + "-done "); }
  }

  static IEnumerable<int> Product() {
    foreach (int a in Guarded("a", -1)) foreach (int b in Guarded("b", -1)) yield return a * 10 + b;
  }

  static int Find(int wanted) {
    foreach (int n in Product()) if (n == wanted) return n;
    return -1;
  }

  static void Main() {
    Console.WriteLine(Find(11));
    try { foreach (int n in Guarded("c", 1)) Console.Write(n + " "); }
    catch (Exception e) { Console.WriteLine(e.Message); }
    try { foreach (int n in Guarded("d", -1)) throw new Exception("consumer failed"); }
    catch (Exception e) { Console.WriteLine(e.Message); }
    Guarded("unused", 0);
    Console.WriteLine("end");
  }
}
