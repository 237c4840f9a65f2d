using System;

class Program {
  static void Main() {
    string text = "  The quick brown fox  ";
    string trimmed = text.Trim();
    Console.WriteLine($"[{trimmed}] [{text.TrimStart()}] [{text.TrimEnd()}] [{"xxhixx".Trim('x')}]");
    Console.WriteLine(trimmed.ToUpper() + " " + trimmed.ToLower() + " " + trimmed.Length);
    Console.WriteLine(trimmed.Substring(4) + "|" + trimmed.Substring(4, 5) + "|" + trimmed.Substring(19) + "|");
    Console.WriteLine($"{trimmed.IndexOf('o')} {trimmed.IndexOf("own")} {trimmed.IndexOf('o', 13)} {trimmed.LastIndexOf(' ')} {trimmed.IndexOf("cat")}");
    Console.WriteLine($"{trimmed.StartsWith("The")} {trimmed.EndsWith("box")} {trimmed.Contains("k b")} {trimmed.Contains("")}");
    Console.WriteLine(trimmed.Replace("quick", "slow").Replace('o', '0').Insert(3, ",").Remove(0, 1));
    Console.WriteLine("7".PadLeft(3, '0') + "ab".PadRight(4) + "|" + new string('-', 5));
    Console.WriteLine(string.Join("/", "a,b,,c".Split(',')) + " " + "a b;c".Split(' ', ';').Length);
    Console.WriteLine(string.Concat("a", "b", "c") + string.Empty + string.IsNullOrEmpty("") + string.IsNullOrWhiteSpace(" \t"));
    Console.WriteLine(string.Join(", ", new[] { 1, 2, 3 }));
    try { trimmed.Substring(5, 99); } catch (ArgumentOutOfRangeException) { Console.WriteLine("out of range"); }
  }
}
