using System;

class Base { public string Pick(int n) { return "base int"; } }
class Derived : Base { public string Pick(double n) { return "derived double"; } }

class Program {
  static string F(int x) { return "int"; }
  static string F(long x) { return "long"; }
  static string F(double x) { return "double"; }
  static string F(string x) { return "string"; }
  static string F(object x) { return "object"; }
  static string G<T>(T x) { return "generic"; }
  static string G(long x) { return "long"; }
  static string H(int a, params int[] rest) { return "params " + rest.Length; }
  static string H(int a, int b) { return "pair"; }
  static string K(Base b) { return "base"; }
  static string K(Derived d) { return "derived"; }
  static string Run(Func<int> f) { return "func"; }
  static string Run(Action a) { return "action"; }

  static void Main() {
    Console.WriteLine($"{F(1)} {F(1L)} {F('c')} {F(1f)} {F("s")} {F(true)} {F(null)} {F(new int[0])} {F(1 + 1L)}");
    Console.WriteLine($"{G(1)} {G(1L)} {G<long>(1)}");
    Console.WriteLine($"{H(1)}, {H(1, 2)}, {H(1, 2, 3)}, {H(1, new int[5])}");
    Base hidden = new Derived();
    Console.WriteLine($"{K(hidden)} {K(new Derived())} {K(null)}");
    Console.WriteLine(new Derived().Pick(1) + ", " + hidden.Pick(1));
    Console.WriteLine(Run(() => 1) + " " + Run(() => { }));
  }
}
