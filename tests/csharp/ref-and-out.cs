using System;

class Holder { public int Field = 1; public static int Shared = 5; }
struct Pair { public int Left, Right; }

class Program {
  static void Swap<T>(ref T a, ref T b) { T t = a; a = b; b = t; }
  static void Bump(ref int n) { n++; }
  static void Twice(ref int n) { Bump(ref n); Bump(ref n); }
  static void Aliased(ref int a, ref int b) { a = 1; b += 10; Console.WriteLine(a + " " + b); }
  static void Watch(ref int n, Holder holder) { n = 42; Console.WriteLine(holder.Field); }
  static void Fail(ref int n) { n = -1; throw new Exception(); }
  static void Widen(ref Pair pair) { pair.Right += 100; Bump(ref pair.Left); }
  static bool Divide(int a, int b, out int quotient, out int remainder) {
    quotient = remainder = 0;
    if (b == 0) return false;
    quotient = a / b;
    remainder = a % b;
    return true;
  }

  static void Main() {
    var holder = new Holder();
    int[] cells = { 7, 8 };
    int local = 0;
    Swap(ref holder.Field, ref cells[1]);
    Twice(ref Holder.Shared);
    Console.WriteLine($"{holder.Field} {cells[1]} {Holder.Shared}");
    Aliased(ref local, ref local);
    Watch(ref holder.Field, holder);
    try { Fail(ref cells[0]); } catch (Exception) { Console.WriteLine(cells[0]); }
    var pairs = new Pair[1];
    Widen(ref pairs[0]);
    Swap(ref pairs[0].Left, ref pairs[0].Right);
    Console.WriteLine(pairs[0].Left + " " + pairs[0].Right);
    int q, r;
    Console.WriteLine(Divide(17, 5, out q, out r) + " " + q + " " + r);
    string a = "a", b = "b";
    Swap(ref a, ref b);
    Console.WriteLine(a + b);
  }
}
