using System;

class Program {
  static void Main() {
    Console.WriteLine(Convert.ToInt32(DayOfWeek.Friday) + " " + Convert.ToInt64(DayOfWeek.Monday));
    Console.WriteLine(Convert.ToInt32('a') + " " + Convert.ToInt32(2.5f) + " " + Convert.ToInt64(7));
    Console.WriteLine("abc".LastIndexOf("c", 3) + " " + "abc".LastIndexOf("c", 1));
    Console.WriteLine((TimeSpan.FromTicks(-1) - TimeSpan.MinValue).Ticks);
    var random = new Random(1);
    for (int i = 0; i < 4; i++) Console.WriteLine(random.Next(int.MinValue, int.MaxValue));
  }
}
