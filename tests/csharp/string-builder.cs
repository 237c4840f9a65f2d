using System;
using System.Text;

class Program {
  static string Roman(int n) {
    int[] values = { 1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1 };
    string[] symbols = "M CM D CD C XC L XL X IX V IV I".Split(' ');
    var roman = new StringBuilder();
    for (int i = 0; i < values.Length; i++) for (; n >= values[i]; n -= values[i]) roman.Append(symbols[i]);
    return roman.ToString();
  }

  static void Main() {
    Console.WriteLine(Roman(1994) + " " + Roman(3888));
    var text = new StringBuilder("start");
    text.Append(' ').Append(1).Append(2.5).Append(true).Append('!', 3).AppendLine().AppendLine("next");
    text.AppendFormat("{0:D2}:{1}", 7, "x");
    text.Insert(0, ">> ").Replace("next", "NEXT").Remove(3, 1);
    text[3] = char.ToUpper(text[3]);
    text.Length -= 2;
    Console.WriteLine(text + " " + text.Length);
    text.Clear();
    for (int i = 0; i < 10000; i++) text.Append(i % 10);
    Console.WriteLine(text.Length + " " + text.ToString().Substring(9995));
  }
}
