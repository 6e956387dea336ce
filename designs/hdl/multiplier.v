// Multiplies by shifting and adding, one bit in each cycle.
module multiplier (
    input clk, start,
    input [7:0] a, b,
    output reg [15:0] product = 0,
    output done
);
    reg [7:0] factor = 0;
    reg [3:0] steps = 0;
    wire [8:0] sum = product[15:8] + (product[0] ? factor : 8'd0);

    assign done = steps == 0;

    always @(posedge clk)
        if (!done) begin
            product <= {sum, product[7:1]};
            steps <= steps - 1'b1;
        end else if (start) begin
            product <= {8'd0, b};
            factor <= a;
            steps <= 8;
        end
endmodule
