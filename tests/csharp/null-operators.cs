using System;

class Node { public Node Next; public string Name; public int Depth() { return Next == null ? 1 : 1 + Next.Depth(); } }

class Program {
  static string Loud(string text) { Console.Write("[" + text + "]"); return text; }
  static int? Half(int n) { if (n % 2 == 0) return n / 2; return null; }

  static void Main() {
    Console.WriteLine(Loud(null) ?? Loud("b") ?? Loud("c"));
    var list = new Node { Name = "head", Next = new Node() };
    Console.WriteLine((list.Next.Name ?? "unnamed") + " " + (list.Next.Next ?? list).Depth());
    Console.WriteLine((Half(8) ?? -1) + " " + (Half(7) ?? -1) + " " + (Half(7) == null) + " " + (Half(4) + 1));
    try { int n = (int)Half(3); } catch (InvalidOperationException) { Console.WriteLine("no value"); }
    try { list.Next.Next.Depth(); } catch (NullReferenceException) { Console.WriteLine("call"); }
    try { list.Next.Next.Name = "x"; } catch (NullReferenceException) { Console.WriteLine("store"); }
    int[] none = null;
    try { foreach (int n in none) { } } catch (NullReferenceException) { Console.WriteLine("loop"); }
    object chosen = list.Depth() > 1 ? (object)"text" : 0;
    Console.WriteLine(chosen + " " + (list.Depth() > 5 ? 1 : 2.5) + " " + (list == null ? null : "there"));
  }
}
