using System;

class Program {
  static void Main() {
    double zero = 0, half = 0.5;
    float quarter = 0.25f;
    Console.WriteLine(1 / half + " " + 7 / 2 + " " + 7 / 2.0 + " " + quarter * 3 + " " + (quarter + half));
    Console.WriteLine(1 / zero + " " + -1 / zero + " " + zero / zero);
    double nan = zero / zero, other = nan;
    Console.WriteLine($"{nan == other} {nan != other} {nan < 1} {nan >= 1} {!(nan > 1)} {double.IsNaN(nan)}");
    Console.WriteLine($"{(int)2.9} {(int)-2.9} {(long)1e12} {5.5 % 2} {-5.5 % 2}");
    Console.WriteLine($"{1e21} {1.5e-7} {123456789.125} {100.0} {0.0001}");
    Console.WriteLine(0.1 + 0.2 == 0.3);
    float tenth = 0.1f;
    Console.WriteLine(tenth + " " + (tenth == 0.1) + " " + (float)(1.0 / 4));
    double sum = 0;
    for (int i = 1; i <= 100; i++) sum += 1.0 / i;
    Console.WriteLine(sum.ToString("F9"));
    half++;
    half *= 3;
    Console.WriteLine(half);
  }
}
