using System;
using System.Collections.Generic;

class Program {
  static int EditDistance(string a, string b) {
    int[] previous = new int[b.Length + 1];
    for (int j = 0; j <= b.Length; j++) previous[j] = j;
    for (int i = 1; i <= a.Length; i++) {
      var row = new int[b.Length + 1];
      row[0] = i;
      for (int j = 1; j <= b.Length; j++)
        row[j] = Math.Min(Math.Min(row[j - 1], previous[j]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
      previous = row;
    }
    return previous[b.Length];
  }

  static Func<A, R> Memoise<A, R>(Func<Func<A, R>, A, R> step) {
    var known = new Dictionary<A, R>();
    Func<A, R> self = null;
    return self = argument => {
      R result;
      return known.TryGetValue(argument, out result) ? result : known[argument] = step(self, argument);
    };
  }

  static void Main() {
    Console.WriteLine(EditDistance("kitten", "sitting") + " " + EditDistance("", "abc"));
    Console.WriteLine(Memoise<int, long>((fib, n) => n < 2 ? n : fib(n - 1) + fib(n - 2))(85));
    var ways = new long[201];
    ways[0] = 1;
    foreach (int coin in new[] { 1, 2, 5, 10, 20, 50, 100, 200 }) for (int sum = coin; sum <= 200; sum++) ways[sum] += ways[sum - coin];
    Console.WriteLine(ways[200]);
  }
}
