using System;

class Program {
  static void Main() {
    Console.WriteLine($"{Math.Abs(-3)} {Math.Abs(-2.5)} {Math.Abs(-4000000000L)} {Math.Sign(-9)} {Math.Sign(0.0)}");
    Console.WriteLine($"{Math.Max(1, 2)} {Math.Min(1L, 2)} {Math.Max(1.5, 1)} {Math.Min(-1, -1.5)}");
    Console.WriteLine($"{Math.Floor(-1.5)} {Math.Ceiling(1.2)} {Math.Truncate(-1.7)}");
    Console.WriteLine($"{Math.Round(2.4)} {Math.Round(3.5)} {Math.Round(-2.6)} {Math.Round(3.14159, 2)}");
    Console.WriteLine($"{Math.Sqrt(144)} {Math.Pow(2, 10)} {Math.Pow(4, -0.5)} {Math.Log10(1000):F3} {Math.Log(8, 2):F3}");
    Console.WriteLine($"{Math.PI:F10} {Math.E:F10} {Math.Exp(1):F6} {Math.Log(10):F6}");
    Console.WriteLine($"{Math.Sin(1):F8} {Math.Cos(1):F8} {Math.Tan(1):F8} {Math.Atan2(1, -1):F8} {Math.Acos(0):F8}");
    try { Console.WriteLine(Math.Abs(int.MinValue)); } catch (OverflowException) { Console.WriteLine("overflow"); }
  }
}
