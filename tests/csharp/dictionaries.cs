using System;
using System.Collections.Generic;

class Program {
  static void Main() {
    var counts = new Dictionary<string, int>();
    foreach (string word in "the cat and the dog and the bird".Split(' ')) {
      int count;
      counts.TryGetValue(word, out count);
      counts[word] = count + 1;
    }
    foreach (KeyValuePair<string, int> entry in counts) Console.WriteLine(entry.Key + "=" + entry.Value);
    counts["cat"]++;
    Console.WriteLine($"{counts.Remove("and")} {counts.Remove("and")} {counts.ContainsKey("dog")} {counts.ContainsValue(2)} {counts.Count}");
    counts.Add("fish", 9);
    var keys = new List<string>(counts.Keys);
    keys.Sort();
    Console.WriteLine(string.Join(",", keys));
    int total = 0;
    foreach (int value in counts.Values) total += value;
    Console.WriteLine(total);
    try { counts.Add("the", 0); } catch (ArgumentException) { Console.WriteLine("duplicate"); }
    try { total = counts["cow"]; } catch (KeyNotFoundException) { Console.WriteLine("missing"); }
    var groups = new Dictionary<long, List<int>> { [0] = new List<int>() };
    for (int i = 0; i < 2000; i++) {
      long key = i * 7919L % 501;
      if (!groups.ContainsKey(key)) groups[key] = new List<int>();
      groups[key].Add(i);
    }
    Console.WriteLine(groups.Count + " " + string.Join(" ", groups[250]));
    foreach (var entry in new Dictionary<char, bool> { { 'k', true } }) Console.WriteLine(entry);
  }
}
