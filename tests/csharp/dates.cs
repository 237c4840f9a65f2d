using System;

class Program {
  static void Main() {
    var start = new DateTime(2024, 2, 28, 13, 5, 9);
    for (int days = 0; days < 3; days++) {
      DateTime day = start.AddDays(days);
      Console.WriteLine($"{day.Year}-{day.Month}-{day.Day} {day.Hour}:{day.Minute}:{day.Second} {day.DayOfWeek}");
    }
    var end = DateTime.Parse("2025-01-01");
    TimeSpan gap = end - start;
    Console.WriteLine($"{gap.Days} {gap.Hours} {gap.Minutes} {gap.TotalDays:F3} {gap}");
    Console.WriteLine($"{start < end} {start == start.AddDays(0)} {end >= start} {start.CompareTo(end)}");
    Console.WriteLine($"{start:yyyy-MM-dd HH:mm:ss} | {start:ddd d MMM yy, h:mm tt} | {start:D} | {start:s}");
    Console.WriteLine(end.DayOfWeek == DayOfWeek.Wednesday);
    Console.WriteLine(start.AddDays(-365.5).ToString("yyyy-MM-dd HH"));
    try { new DateTime(2023, 2, 29); } catch (ArgumentOutOfRangeException) { Console.WriteLine("no such day"); }
  }
}
