using System;
using System.Collections.Generic;

class Program {
  static int Queens(int size, int columns, int left, int right) {
    int full = (1 << size) - 1, count = 0;
    if (columns == full) return 1;
    for (int free = full & ~(columns | left | right); free != 0; free &= free - 1) {
      int bit = free & -free;
      count += Queens(size, columns | bit, (left | bit) << 1, (right | bit) >> 1);
    }
    return count;
  }

  static IEnumerable<string> Permutations(string rest) {
    if (rest.Length <= 1) { yield return rest; yield break; }
    for (int i = 0; i < rest.Length; i++)
      foreach (string tail in Permutations(rest.Remove(i, 1))) yield return rest[i] + tail;
  }

  static void Hanoi(int discs, char from, char to, char via, ref int moves) {
    if (discs == 0) return;
    Hanoi(discs - 1, from, via, to, ref moves);
    if (++moves % 100 == 0) Console.Write($"{from}{to} ");
    Hanoi(discs - 1, via, to, from, ref moves);
  }

  static bool IsEven(int n) { return n == 0 || IsOdd(n - 1); }
  static bool IsOdd(int n) { return n != 0 && IsEven(n - 1); }
  static int Ackermann(int m, int n) { return m == 0 ? n + 1 : Ackermann(m - 1, n == 0 ? 1 : Ackermann(m, n - 1)); }

  static void Main() {
    for (int size = 4; size <= 7; size++) Console.WriteLine(size + " " + Queens(size, 0, 0, 0));
    Console.WriteLine(string.Join(" ", Permutations("abcd")));
    int moves = 0;
    Hanoi(9, 'A', 'C', 'B', ref moves);
    Console.WriteLine(moves + " " + IsEven(5001) + " " + Ackermann(2, 3));
  }
}
