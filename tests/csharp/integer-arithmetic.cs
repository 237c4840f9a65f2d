using System;

class Program {
  static void Main() {
    int big = int.MaxValue, small = int.MinValue, seven = 7, two = 2;
    long wide = long.MaxValue;
    Console.WriteLine(big + 1);
    Console.WriteLine(small - 1);
    Console.WriteLine(big * big);
    Console.WriteLine(-small);
    Console.WriteLine(wide + 1);
    Console.WriteLine((long)big * big);
    Console.WriteLine($"{-seven / two} {seven / -two} {-seven % two} {seven % -two}");
    Console.WriteLine($"{1 << 33} {1L << 33} {-seven >> 1} {seven << -1} {wide >> 65}");
    Console.WriteLine($"{seven & two} {seven | 8} {seven ^ two} {~seven}");
    Console.WriteLine((int)wide + " " + (int)(wide >> 31) + " " + 0xFF + " " + 0x7FFFFFFFFFL);
    Console.WriteLine(-2147483648 + " " + 2147483648 + " " + -9223372036854775808);
    int x = 100;
    x += 5; x -= 3; x *= 7; x /= 4; x %= 100; x <<= 3; x >>= 1; x |= 1; x &= 0xFF; x ^= 0x55;
    Console.WriteLine(x);
    Console.WriteLine(1 + 2 * 3 - 4 / 2 << 1 | 1 ^ 3 & 2);
  }
}
