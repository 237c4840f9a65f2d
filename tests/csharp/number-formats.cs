using System;

class Program {
  static void Main() {
    foreach (double value in new[] { 0, 0.5, -1.25, 1234.5678, 98765432.1 })
      foreach (string format in new[] { "F0", "F2", "N1", "E3", "G4", "P1", "0.00", "#,##0.#", "000.0", "0.0;(0.0);nil", "0.00E+0" })
        Console.Write(value.ToString(format) + (format == "0.00E+0" ? "\n" : " | "));
    foreach (int value in new[] { 0, 7, -42, 1234567 })
      Console.WriteLine($"{value:D3} {value:X} {value:x8} {value:N0} {value:F1} {value:#,#} {value:00-00}");
    Console.WriteLine((-1L).ToString("X"));
    Console.WriteLine(string.Format("{0} and {1}, {0,4}|{1,-4}|{2:F1} {{}}", 1, "b", 2.25));
    Console.WriteLine("{0}+{1}={2}", 1, 2, 1 + 2);
    try { string.Format("{1}", 0); } catch (FormatException) { Console.WriteLine("bad index"); }
    try { 1.5.ToString("D"); } catch (FormatException) { Console.WriteLine("bad format"); }
  }
}
