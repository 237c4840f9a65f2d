using System;
using System.Collections.Generic;

class Version : IComparable<Version> {
  public int Major, Minor;
  public int CompareTo(Version other) { return Major != other.Major ? Major - other.Major : Minor - other.Minor; }
  public override string ToString() { return Major + "." + Minor; }
}

class Widget { public virtual string Draw() { return "widget"; } }
class Slider : Widget { public override string Draw() { return "slider"; } }

class Program {
  static T Largest<T>(params T[] values) where T : IComparable<T> {
    T best = values[0];
    foreach (T value in values) if (value.CompareTo(best) > 0) best = value;
    return best;
  }
  static string Fresh<T>() where T : Widget, new() { return new T().Draw(); }
  static T OrElse<T>(T value, T fallback) where T : class { return value ?? fallback; }
  static bool IsDefault<T>(T value) where T : struct { return value.Equals(default(T)); }
  static bool IsNull<T>(T value) { return value == null; }
  static List<R> Map<T, R>(List<T> items, Func<T, R> f) {
    var mapped = new List<R>();
    foreach (T item in items) mapped.Add(f(item));
    return mapped;
  }

  static void Main() {
    Console.WriteLine($"{Largest(3, 9, 4)} {Largest("pear", "fig")} {Largest(1, 2.5)} {Largest('a', 'z')}");
    Console.WriteLine(Largest(new Version { Major = 1, Minor = 10 }, new Version { Major = 1, Minor = 9 }));
    Console.WriteLine(Fresh<Widget>() + " " + Fresh<Slider>() + " " + OrElse(null, "fallback"));
    Console.WriteLine($"{IsDefault(0)} {IsDefault(true)} {IsNull(0)} {IsNull<string>(null)}");
    Console.WriteLine(string.Join(" ", Map(Map(new List<int> { 1, 22 }, n => n + "!"), s => s.Length)));
  }
}
