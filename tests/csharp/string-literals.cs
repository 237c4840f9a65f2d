using System;

class Program {
  const string Greeting = "Hello" + ", " + "you";

  static void Main() {
    int width = 42;
    string nothing = null;
    Console.WriteLine(Greeting);
    Console.WriteLine("tab\there \"quoted\" back\\slash");
    Console.WriteLine(@"C:\temp\""x""
second line");
    Console.WriteLine($"{{{width}}} [{width,5}] [{width,-5}] [{width:D4}] [{width,6:X}] {(width > 1 ? "many" : "one")}");
    Console.WriteLine($"nested {$"inner {width + 1}"} null[{nothing}]");
    Console.WriteLine($@"a\{width}");
    Console.WriteLine("a" + nothing + "b" + true + 1.5 + 'c' + 2L);
    Console.WriteLine(1 + 2 + "3" + 4 + 5);
    string built = "ab" + width.ToString();
    Console.WriteLine($"{built == "ab42"} {built != "ab42"} {built.Equals("ab42")} {nothing == null} {nothing == ""}");
    nothing += "x";
    nothing += 1;
    Console.WriteLine(nothing);
    string emoji = "a😀";
    foreach (char unit in emoji) Console.Write(unit);
    Console.WriteLine(" " + emoji.Length + " " + (int)emoji[1]);
    Console.WriteLine(Math.Sign(string.CompareOrdinal("apple", "Banana")) + " " + "a".CompareTo("b"));
  }
}
