// Shifts words into a block of 256 bits, and keeps a sum of the blocks.
module wide (
    input clk, clear, add,
    input [63:0] word,
    output reg [255:0] total = 0,
    output exceeds
);
    reg [255:0] block = 0;

    always @(posedge clk) begin
        block <= {block[191:0], word};
        if (clear) total <= 0; else if (add) total <= total + block;
    end

    assign exceeds = total > block;
endmodule
