using System;
using System.Collections.Generic;

class Program {
  static string Factorial(int n) {
    var limbs = new List<int> { 1 };
    for (int factor = 2; factor <= n; factor++) {
      long carry = 0;
      for (int i = 0; i < limbs.Count || carry > 0; i++) {
        if (i == limbs.Count) limbs.Add(0);
        carry += (long)limbs[i] * factor;
        limbs[i] = (int)(carry % 1000000000);
        carry /= 1000000000;
      }
    }
    string text = "";
    foreach (int limb in limbs) text = limb.ToString("D9") + text;
    return text.TrimStart('0');
  }

  static long Power(long value, long exponent, long modulus) {
    long result = 1;
    for (; exponent > 0; exponent >>= 1, value = value * value % modulus) if ((exponent & 1) == 1) result = result * value % modulus;
    return result;
  }

  static void Main() {
    Console.WriteLine(Factorial(60));
    Console.WriteLine(Power(2, 1000000005, 1000000007));
    var composite = new bool[5000];
    int primes = 0;
    long hash = -3750763034362895579;
    for (int n = 2; n < composite.Length; n++) {
      if (composite[n]) continue;
      primes++;
      hash = (hash ^ n) * 1099511628211;
      for (int multiple = n * n; multiple < composite.Length; multiple += n) composite[multiple] = true;
    }
    Console.WriteLine($"{primes} {hash} {hash:X16}");
  }
}
