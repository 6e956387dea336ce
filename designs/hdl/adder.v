// A ripple-carry adder of four full adders, each made of two half adders.
module half_adder (input a, b, output sum, carry);
    xor (sum, a, b);
    and (carry, a, b);
endmodule

module full_adder (input a, b, carry_in, output sum, carry_out);
    wire partial, first, second;
    half_adder low (a, b, partial, first);
    half_adder high (partial, carry_in, sum, second);
    or (carry_out, first, second);
endmodule

module adder (input [3:0] a, b, input carry_in, output [3:0] sum, output carry_out);
    wire [4:0] carry;
    assign carry[0] = carry_in;
    assign carry_out = carry[4];

    genvar i;
    for (i = 0; i < 4; i = i + 1) begin : place
        full_adder add (a[i], b[i], carry[i], sum[i], carry[i + 1]);
    end
endmodule
