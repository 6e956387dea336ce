// Sixteen registers with two read ports. Register 0 reads as zero, and each half of a register is written by itself.
module registers (
    input logic clk,
    input logic [1:0] write,
    input logic [3:0] rs, rt, rd,
    input logic [31:0] data,
    output logic [31:0] a, b
);
    logic [31:0] file [0:15];
    initial for (int i = 0; i < 16; i++) file[i] = 0;

    always_ff @(posedge clk) begin
        if (write[0]) file[rd][15:0] <= data[15:0];
        if (write[1]) file[rd][31:16] <= data[31:16];
    end

    assign a = rs == 0 ? 0 : file[rs];
    assign b = rt == 0 ? 0 : file[rt];
endmodule
