using System;

struct Vec {
  public double X, Y;
  public Vec(double x, double y) { X = x; Y = y; }
  public double Length { get { return Math.Sqrt(X * X + Y * Y); } }
  public Vec Plus(Vec other, double scale) { return new Vec(X + other.X * scale, Y + other.Y * scale); }
}

struct Planet { public Vec Position, Velocity; public double Mass; }

class Program {
  static void Main() {
    Planet[] planets = {
      new Planet { Mass = 100 },
      new Planet { Mass = 1, Position = new Vec(10, 0), Velocity = new Vec(0, 3) },
      new Planet { Mass = 0.5, Position = new Vec(0, -20), Velocity = new Vec(2, 0) },
    };
    for (int step = 1; step <= 400; step++) {
      for (int i = 0; i < planets.Length; i++)
        foreach (Planet other in planets) {
          Vec gap = other.Position.Plus(planets[i].Position, -1);
          if (gap.Length > 0) planets[i].Velocity = planets[i].Velocity.Plus(gap, 0.05 * other.Mass / Math.Pow(gap.Length, 3));
        }
      for (int i = 0; i < planets.Length; i++) {
        planets[i].Position.X += planets[i].Velocity.X * 0.05;
        planets[i].Position.Y += planets[i].Velocity.Y * 0.05;
      }
      if (step % 100 == 0) Console.WriteLine($"{step,4} {planets[1].Position.X,9:F4} {planets[1].Position.Y,9:F4}");
    }
  }
}
