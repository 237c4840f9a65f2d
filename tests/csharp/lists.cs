using System;
using System.Collections.Generic;

class Program {
  static void Print<T>(List<T> list) { Console.WriteLine(list.Count + ": " + string.Join(" ", list)); }

  static void Main() {
    var list = new List<int> { 5, 3, 8 };
    list.Add(1);
    list.Insert(1, 9);
    list.AddRange(new[] { 3, 7 });
    Print(list);
    Console.WriteLine($"{list.Remove(3)} {list.Remove(42)} {list.IndexOf(3)} {list.Contains(8)} {list.Find(n => n > 5)} {list.FindIndex(n => n < 0)}");
    list.RemoveAt(0);
    list[0] += 10;
    list.Sort();
    Print(list);
    list.Sort((a, b) => b.CompareTo(a));
    Print(list.GetRange(1, 2));
    Console.WriteLine(list.RemoveAll(n => n % 2 == 0) + " " + list.Exists(n => n == 1) + " " + list.ToArray().Length);
    var copy = new List<int>(list);
    copy.Reverse();
    list.Clear();
    Print(copy);
    Print(copy.ConvertAll(n => "#" + n));
    copy.ForEach(n => Console.Write(n));
    Console.WriteLine();
    foreach (string word in new List<string> { "a", null, "c" }) Console.WriteLine(word ?? "null");
    try { Console.WriteLine(list[0]); } catch (ArgumentOutOfRangeException) { Console.WriteLine("range"); }
    try { foreach (int n in copy) copy.Add(n); } catch (InvalidOperationException) { Console.WriteLine("modified"); }
  }
}
