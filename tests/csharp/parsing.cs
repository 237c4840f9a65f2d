using System;

class Program {
  static void Main() {
    foreach (string text in new[] { "12", " -7 ", "+3", "2147483648", "1.5", "", "1e3", "abc", null }) {
      int small;
      long large;
      double real;
      Console.WriteLine($"[{text}] {int.TryParse(text, out small)} {small} {long.TryParse(text, out large)} {large} {double.TryParse(text, out real)} {real}");
      try { int.Parse(text); }
      catch (Exception e) { Console.WriteLine("  " + e.GetType().Name); }
    }
    Console.WriteLine(int.Parse("-2147483648") + " " + long.Parse("9223372036854775807") + " " + double.Parse("1,234.5"));
    Console.WriteLine(bool.Parse("true") + " " + bool.Parse("FALSE"));
    if (int.TryParse("99", out int inline)) Console.WriteLine(inline + 1);
  }
}
