using System;
using System.Collections.Generic;

class Program {
  static IEnumerable<int> Naturals() { for (int n = 1; ; n++) { Console.Write($"<{n}>"); yield return n; } }
  static IEnumerable<T> Where<T>(IEnumerable<T> items, Func<T, bool> keep) {
    foreach (T item in items) if (keep(item)) yield return item;
  }
  static IEnumerable<R> Map<T, R>(IEnumerable<T> items, Func<T, R> f) { foreach (T item in items) yield return f(item); }
  static IEnumerable<T> Limit<T>(IEnumerable<T> items, int count) {
    foreach (T item in items) {
      yield return item;
      if (--count == 0) yield break;
    }
  }
  static IEnumerable<long> Fibonacci() {
    long a = 0, b = 1;
    while (true) { yield return a; long next = a + b; a = b; b = next; }
  }

  static void Main() {
    IEnumerable<string> squares = Limit(Map(Where(Naturals(), n => n % 2 == 1), n => n * n + ";"), 3);
    Console.WriteLine("nothing has run");
    for (int round = 0; round < 2; round++) {
      foreach (string square in squares) Console.Write(square);
      Console.WriteLine();
    }
    long last = 0;
    foreach (long n in Limit(Fibonacci(), 90)) last = n;
    Console.WriteLine(last);
    foreach (int n in Map(new List<string> { "a", "bcd" }, s => s.Length)) Console.WriteLine(n);
    Console.WriteLine(string.Join("-", Where(new[] { 1, 2, 3, 4 }, n => n > 1)));
  }
}
