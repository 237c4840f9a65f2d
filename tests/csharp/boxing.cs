using System;

interface ICounter { int Next(); }
struct Counter : ICounter { int n; public int Next() { return ++n; } }

class Program {
  static string Describe(object value) {
    if (value == null) return "null";
    if (value is int) return "int " + ((int)value + 1);
    if (value is string) return "string " + ((string)value).Length;
    return value.GetType().Name + " " + value;
  }

  static int Advance<T>(T counter) where T : ICounter { counter.Next(); return counter.Next(); }

  static void Main() {
    foreach (object value in new object[] { 1, 2L, 2.5, 1.5f, 'c', true, "text", null }) Console.WriteLine(Describe(value));
    object a = 5, b = 5, c = a;
    Console.WriteLine($"{a == b} {a == c} {a.Equals(b)} {a.Equals(5L)} {object.Equals(a, b)} {object.ReferenceEquals(a, c)}");
    try { long wrong = (long)a; } catch (InvalidCastException) { Console.WriteLine("unbox as declared"); }
    try { int none = (int)(object)null; } catch (NullReferenceException) { Console.WriteLine("unbox null"); }
    Console.WriteLine((long)(int)a + " " + (a as string == null));
    var counter = new Counter();
    ICounter shared = counter, again = shared;
    shared.Next();
    Console.WriteLine($"{again.Next()} {Advance(counter)} {counter.Next()}");
  }
}
