using System;
using System.Collections.Generic;

class Program {
  static int seed = 12345;
  static int Random(int below) { seed = seed * 1103515245 + 12345; return (seed >> 16 & 0x7FFF) % below; }

  static void Quick<T>(T[] items, int low, int high, Comparison<T> compare) {
    if (low >= high) return;
    T pivot = items[(low + high) / 2];
    int i = low, j = high;
    while (i <= j) {
      while (compare(items[i], pivot) < 0) i++;
      while (compare(items[j], pivot) > 0) j--;
      if (i <= j) { T t = items[i]; items[i++] = items[j]; items[j--] = t; }
    }
    Quick(items, low, j, compare);
    Quick(items, i, high, compare);
  }

  static List<int> Merge(List<int> items) {
    if (items.Count < 2) return items;
    int half = items.Count / 2, i = 0, j = 0;
    List<int> left = Merge(items.GetRange(0, half)), right = Merge(items.GetRange(half, items.Count - half));
    var merged = new List<int>();
    while (i < left.Count || j < right.Count)
      merged.Add(j == right.Count || i < left.Count && left[i] <= right[j] ? left[i++] : right[j++]);
    return merged;
  }

  static void Main() {
    var numbers = new int[300];
    for (int i = 0; i < numbers.Length; i++) numbers[i] = Random(1000);
    List<int> merged = Merge(new List<int>(numbers));
    Quick(numbers, 0, numbers.Length - 1, (a, b) => a - b);
    bool same = true;
    for (int i = 0; i < numbers.Length; i++) same &= numbers[i] == merged[i];
    Console.WriteLine(same + " " + string.Join(" ", merged.GetRange(0, 12)));
    string[] words = { "pear", "fig", "banana", "apple" };
    Quick(words, 0, 3, (a, b) => a.Length - b.Length);
    Console.WriteLine(string.Join(" ", words));
  }
}
