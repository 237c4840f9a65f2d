using System;

class Program {
  static void Main() {
    for (int i = 0, j = 10; i < j; i += 2, j--) Console.Write($"({i},{j})");
    Console.WriteLine();
    int n = 27, steps = 0;
    while (n != 1) { n = n % 2 == 0 ? n / 2 : 3 * n + 1; steps++; }
    Console.WriteLine(steps);
    do { n++; if (n % 2 == 0) continue; Console.Write(n); } while (n < 8);
    Console.WriteLine();
    for (int row = 1; ; row++) {
      if (row > 4) break;
      for (int column = 1; column <= 9; column++) {
        if (column == row) continue;
        if (column > row + 2) break;
        Console.Write(row * column + " ");
      }
      Console.WriteLine();
    }
    int k = 0;
    for (; k * k < 50; k++) { }
    if (k > 5) if (k > 100) Console.WriteLine("huge"); else Console.WriteLine("dangling " + k);
    { int scoped = 1; Console.Write(scoped); }
    { string scoped = "two"; Console.WriteLine(scoped); }
  }
}
