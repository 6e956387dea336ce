// Counts up or down, or takes a value.
module counter #(parameter WIDTH = 8) (
    input clk, reset, enable, down, load,
    input [WIDTH-1:0] value,
    output reg [WIDTH-1:0] count = 0,
    output zero
);
    always @(posedge clk)
        if (reset) count <= 0;
        else if (enable) count <= load ? value : down ? count - 1'b1 : count + 1'b1;

    assign zero = count == 0;
endmodule
