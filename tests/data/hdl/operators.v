// Every operator, signed and not, at one width. It is tested narrow, and wider than a signal.
module operators #(parameter N = 8) (input [N-1:0] a, b, input [8:0] n, input [4:0] op, output reg [N-1:0] y, output [15:0] flags);
    wire signed [N-1:0] sa = a, sb = b;
    wire signed [3:0] few = n;
    always @* case (op)
        0: y = a + b;
        1: y = a - b;
        2: y = a * b;
        3: y = -a;
        4: y = ~a;
        5: y = a & b;
        6: y = a | b;
        7: y = a ^ b;
        8: y = a ~^ b;
        9: y = a << n;
        10: y = a >> n;
        11: y = sa >>> n;
        12: y = sa + few;
        13: y = sa * few;
        14: y = a[n[2:0] +: 3];
        15: y = a[few +: 3];
        16: y = a[7:0] / b[4:0];
        17: y = a[7:0] % b[4:0];
        18: y = $signed(a[7:0]) / few;
        19: y = $signed(a[7:0]) % few;
        20: y = {a[3:0], {2{b[1]}}, 2'b01};
        21: begin y = a; y[n[2:0]] = b[0]; end
        22: y = 2 ** n[2:0];
        23: casez (n[3:0]) 4'b1???: y = 3; 4'b01?1: y = a; 4'b001?: y = b; default: y = 9; endcase
        24: case (n) 1, 2: y = 5; 300: y = 7; default: y = 1; endcase
        25: y = a << b;
        26: y = sa >>> b;
        default: y = b;
    endcase
    assign flags = {a < b, a <= b, a > b, a >= b, sa < sb, sa <= sb, sa > few, sa >= sb, a == b, a != b, &a, |a, ^a, ~^b, a && b, !a || b};
endmodule

module wide_operators (input [299:0] a, b, input [8:0] n, input [4:0] op, output [299:0] y, output [15:0] flags);
    operators #(300) all (a, b, n, op, y, flags);
endmodule
