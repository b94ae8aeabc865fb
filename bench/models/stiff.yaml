# The Brusselator reaction, diffusing along a line: 4,000 stiff equations, with no method named.
params: {scale: 1, cells: 2000*scale, spread: 0.02*(cells + 1)^2}
parts:
  at:
    copies: cells
    vars: {a: 1 + sin(2*pi*index/(cells + 1)), b: 3}
    equations:
      - bend_a = if(index == 1, 1, at[index - 1].a) + if(index == cells, 1, at[index + 1].a) - 2*a
      - bend_b = if(index == 1, 3, at[index - 1].b) + if(index == cells, 3, at[index + 1].b) - 2*b
      - a' = spread*bend_a + a*a*b - 4*a + 1
      - b' = spread*bend_b - a*a*b + 3*a
run: {until: 20}
measures: {answer: "at[cells/2].a"}
