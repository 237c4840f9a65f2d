using System;

struct Fraction {
  public readonly long Top, Bottom;

  public Fraction(long top, long bottom = 1) {
    long divisor = Gcd(Math.Abs(top), Math.Abs(bottom)) * Math.Sign(bottom);
    Top = top / divisor;
    Bottom = bottom / divisor;
  }

  static long Gcd(long a, long b) => b == 0 ? a : Gcd(b, a % b);
  public static Fraction operator +(Fraction a, Fraction b) => new Fraction(a.Top * b.Bottom + b.Top * a.Bottom, a.Bottom * b.Bottom);
  public static Fraction operator -(Fraction a) => new Fraction(-a.Top, a.Bottom);
  public static Fraction operator *(Fraction a, Fraction b) => new Fraction(a.Top * b.Top, a.Bottom * b.Bottom);
  public static bool operator <(Fraction a, Fraction b) => (a + -b).Top < 0;
  public static bool operator >(Fraction a, Fraction b) => b < a;
  public static implicit operator Fraction(int n) => new Fraction(n);
  public static explicit operator double(Fraction f) => (double)f.Top / f.Bottom;
  public override string ToString() => Bottom == 1 ? Top.ToString() : Top + "/" + Bottom;
}

static class Extensions {
  public static Fraction Over(this int top, int bottom) => new Fraction(bottom: bottom, top: top);
}

class Program {
  static void Main() {
    Fraction sum = 0;
    for (int n = 1; n <= 20; n++) sum += 1.Over(n);
    Console.WriteLine($"{sum} {(double)sum:F6} {sum > 3} {sum < 3.Over(1)}");
    Console.WriteLine(6.Over(-8) * 4 + " " + -new Fraction(2, 6));
  }
}
