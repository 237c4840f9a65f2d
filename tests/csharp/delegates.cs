using System;

delegate int Operation(int a, int b);
delegate void Changer<T>(ref T value);

class Greeter {
  public string Name;
  public virtual string Greet(string whom) { return Name + " greets " + whom; }
}
class Shouter : Greeter { public override string Greet(string whom) { return base.Greet(whom).ToUpper(); } }

class Program {
  static int Add(int a, int b) { return a + b; }
  static double Add(double a, double b) { return a + b + 0.5; }
  static Func<A, C> Compose<A, B, C>(Func<A, B> f, Func<B, C> g) { return x => g(f(x)); }
  static int Fold(int[] values, Operation operation) {
    int result = values[0];
    for (int i = 1; i < values.Length; i++) result = operation(result, values[i]);
    return result;
  }

  static void Main() {
    int[] values = { 3, 8, 5 };
    Operation[] operations = { Add, Math.Max, (a, b) => a * b, delegate(int a, int b) { return a - b; }, new Operation(Add) };
    foreach (Operation operation in operations) Console.WriteLine(Fold(values, operation));
    Greeter greeter = new Shouter { Name = "Ann" };
    Func<string, string> greet = greeter.Greet;
    greeter = null;
    Console.WriteLine(Compose(greet, text => text + "!").Invoke("Bo"));
    Func<int, Func<int, int>> curried = x => y => x * 10 + y;
    Console.WriteLine(curried(4)(2));
    Changer<string> exclaim = (ref string text) => text += "!";
    string word = "hey";
    exclaim(ref word);
    Action<string> print = Console.WriteLine;
    print(word);
    print = null;
    try { print("x"); } catch (NullReferenceException) { Console.WriteLine("null delegate"); }
  }
}
