using System;

interface IVisitor<T> { T Number(double value); T Binary(char op, Expression left, Expression right); }

abstract class Expression { public abstract T Accept<T>(IVisitor<T> visitor); }

class Literal : Expression {
  public double Value;
  public override T Accept<T>(IVisitor<T> visitor) { return visitor.Number(Value); }
}

class Operation : Expression {
  public char Op;
  public Expression Left, Right;
  public override T Accept<T>(IVisitor<T> visitor) { return visitor.Binary(Op, Left, Right); }
}

class Evaluator : IVisitor<double> {
  public double Number(double value) { return value; }
  public double Binary(char op, Expression left, Expression right) {
    double a = left.Accept(this), b = right.Accept(this);
    return op == '+' ? a + b : op == '-' ? a - b : op == '*' ? a * b : a / b;
  }
}

class Printer : IVisitor<string> {
  public string Number(double value) { return value.ToString(); }
  public string Binary(char op, Expression left, Expression right) { return $"({op} {left.Accept(this)} {right.Accept(this)})"; }
}

class Parser {
  readonly string text;
  int at;
  public Parser(string text) { this.text = text.Replace(" ", "") + "$"; }

  public Expression Sum() { return Chain("+-", () => Chain("*/", Atom)); }

  Expression Chain(string operators, Func<Expression> operand) {
    Expression left = operand();
    while (operators.IndexOf(text[at]) >= 0) left = new Operation { Op = text[at++], Left = left, Right = operand() };
    return left;
  }

  Expression Atom() {
    if (text[at] == '(') { at++; Expression inner = Sum(); at++; return inner; }
    int start = at;
    while (char.IsDigit(text[at]) || text[at] == '.') at++;
    if (at == start) throw new FormatException($"unexpected {text[at]} at {at}");
    return new Literal { Value = double.Parse(text.Substring(start, at - start)) };
  }
}

class Program {
  static void Main() {
    foreach (string source in new[] { "1 + 2 * 3", "(1.5 + 2) * 4 - 6 / 8", "8 - 3 - 2", "2 * * 3" }) {
      try {
        Expression tree = new Parser(source).Sum();
        Console.WriteLine(tree.Accept(new Printer()) + " = " + tree.Accept(new Evaluator()));
      } catch (FormatException e) { Console.WriteLine(e.Message); }
    }
  }
}
