// A 16-bit processor that does one instruction in each cycle. Its program is in cpu.hex.
//
//   15:12  11:9  8:6  5:3  2:0
//   0      rd    rs   rt   function   rd = rs + - & | ^ < << >> rt
//   1      rd    rs   constant        rd = rs + constant
//   2      rd    rs   constant        rd = data[rs + constant]
//   3      rd    rs   constant        data[rs + constant] = rd
//   4      rd    rs   constant        if rd != rs, go on at pc + constant
//   5      rd                         rd = in
//   6      rd                         out = rd

module alu (input [2:0] op, input [15:0] a, b, output reg [15:0] y);
    always @* case (op)
        0: y = a + b;
        1: y = a - b;
        2: y = a & b;
        3: y = a | b;
        4: y = a ^ b;
        5: y = $signed(a) < $signed(b);
        6: y = a << b[3:0];
        7: y = a >> b[3:0];
    endcase
endmodule

module control (
    input [3:0] opcode,
    output computes, stores, branches, shows, writes,
    output [1:0] source
);
    assign computes = opcode == 0;
    assign stores = opcode == 3;
    assign branches = opcode == 4;
    assign shows = opcode == 6;
    assign writes = opcode < 3 || opcode == 5;
    assign source = {opcode == 5, opcode == 2};
endmodule

module cpu (input clk, input [15:0] in, output reg [15:0] out = 0, output reg [4:0] pc = 0);
    reg [15:0] code [0:31];
    reg [15:0] data [0:63];
    reg [15:0] file [0:7];
    integer i;
    initial begin
        $readmemh("cpu.hex", code);
        for (i = 0; i < 64; i = i + 1) data[i] = 0;
        for (i = 0; i < 8; i = i + 1) file[i] = 0;
    end

    wire [15:0] instruction = code[pc];
    wire [3:0] opcode = instruction[15:12];
    wire [2:0] rd = instruction[11:9], rs = instruction[8:6], rt = instruction[5:3];
    wire [15:0] offset = {{10{instruction[5]}}, instruction[5:0]};

    wire computes, stores, branches, shows, writes;
    wire [1:0] source;
    control control (opcode, computes, stores, branches, shows, writes, source);

    wire [15:0] a = file[rs], b = file[computes ? rt : rd];
    wire [15:0] result;
    alu alu (computes ? instruction[2:0] : 3'd0, a, computes ? b : offset, result);

    always @(posedge clk) begin
        pc <= pc + (branches && a != b ? offset[4:0] : 5'd1);
        if (writes) file[rd] <= source[1] ? in : source[0] ? data[result[5:0]] : result;
        if (stores) data[result[5:0]] <= b;
        if (shows) out <= b;
    end
endmodule
