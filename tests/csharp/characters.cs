using System;

class Program {
  static string Caesar(string text, int shift) {
    char[] letters = text.ToCharArray();
    for (int i = 0; i < letters.Length; i++) {
      if (!char.IsLetter(letters[i])) continue;
      char first = char.IsUpper(letters[i]) ? 'A' : 'a';
      letters[i] = (char)(first + (letters[i] - first + shift) % 26);
    }
    return new string(letters);
  }

  static void Main() {
    Console.WriteLine(Caesar("Hello, World!", 13));
    char c = 'a';
    c++;
    c += (char)2;
    Console.WriteLine(c + " " + (c + 1) + " " + (char)(c + 1) + " " + ('a' + 'b') + " " + ('a' < 'B'));
    Console.WriteLine('1' + 1 + "1" + '1' + 1);
    Console.WriteLine($"{(int)'\n'} {(int)'\\'} {(int)'\''} {(int)'\u00e9'} {(int)'\x41'} {(int)'\0'} {(int)char.MaxValue}");
    foreach (char each in "a1 _É")
      Console.WriteLine($"{char.IsDigit(each)} {char.IsLetterOrDigit(each)} {char.IsWhiteSpace(each)} {char.IsLower(each)} {char.ToUpper(each)}{char.ToLower(each)}");
    for (char letter = 'x'; letter <= 'z'; letter++) Console.Write(letter);
    Console.WriteLine();
  }
}
