using System;
using System.Collections.Generic;

struct Vector {
  public int X, Y;
  public Vector(int x, int y) { X = x; Y = y; }
  public void Move(int by) { X += by; this.Y += by; }
  public void Reset() { this = new Vector(); }
  public int Sum { get { return X + Y; } set { X = value - Y; } }
  public override string ToString() { return $"<{X},{Y}>"; }
}

struct Segment { public Vector From, To; public string Label; }

class Body {
  public Vector Position;
  public readonly Vector Origin = new Vector(1, 1);
  public Vector Speed { get; set; }
}

class Program {
  static void Spoil(Vector v) { v.Move(100); }

  static void Main() {
    Vector a = new Vector(1, 2), b = a;
    b.Move(5);
    Spoil(a);
    a.Sum = 10;
    Console.WriteLine(a + " " + b + " " + a.Equals(new Vector(8, 2)));
    var segment = new Segment { From = a, Label = "s" };
    Segment copy = segment;
    copy.To.Move(3);
    copy.From.X = 0;
    Console.WriteLine($"{segment.From} {segment.To} {copy.From} {copy.To} {default(Segment).Label == null}");
    var body = new Body();
    body.Position.Move(2);
    body.Origin.Move(2);
    body.Speed.Move(2);
    Console.WriteLine($"{body.Position} {body.Origin} {body.Speed}");
    var array = new Vector[2];
    var list = new List<Vector> { a };
    array[1].Move(4);
    list[0].Move(4);
    Console.WriteLine(array[1] + " " + list[0]);
    object boxed = b;
    b.Reset();
    Console.WriteLine(boxed + " " + b + " " + ((Vector)boxed).Sum);
  }
}
