using System;

enum Level { Low, High }

class Program {
  static void Try(Func<object> compute) {
    try { Console.WriteLine(compute()); } catch (OverflowException) { Console.WriteLine("overflow"); }
  }

  static void Main() {
    int least = int.MinValue, wide = 65536;
    long leastLong = long.MinValue;
    double huge = 1e20, edge = 2147483647.9, nan = double.NaN, small = -0.9;
    float single = 3e9f;
    char last = char.MaxValue;
    Try(() => checked(-least));
    Try(() => checked(-leastLong));
    Try(() => checked(-wide));
    Try(() => -least);
    Try(() => checked((int)huge));
    Try(() => checked((long)huge));
    Try(() => checked((int)edge));
    Try(() => checked((int)nan));
    Try(() => checked((int)single));
    Try(() => checked((long)single));
    Try(() => checked((char)wide));
    Try(() => checked((int)(char)small));
    Try(() => checked((Level)leastLong));
    Try(() => checked(++last));
    checked {
      const int Three = 1 + (int)2.5, Least = -2147483648;
      const long LeastLong = -9223372036854775808;
      const char Letter = (char)(-Three * -22);
      Console.WriteLine(Three + " " + Least + " " + LeastLong + " " + Letter);
    }
  }
}
