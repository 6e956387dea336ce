// Every kind of flip-flop and of memory port, and words that feed themselves one bit further on.
module storage (input clk, input en, rst, load, input [3:0] i, j, input [7:0] d, output [55:0] q, output [31:0] m, output [159:0] w, output [7:0] c);
    reg [7:0] q0 = 1, q1 = 2, q2 = 3, q3 = 4, q4 = 5, q5 = 6, q6 = 7;
    always @(posedge clk) q0 <= d;
    always @(posedge clk) if (!en) q1 <= d;
    always @(posedge clk) if (rst) q2 <= 8'hA5; else if (en) q2 <= d;
    always @(posedge clk) if (en) q3 <= rst ? 8'h0F : d;
    always @(posedge clk) if (!rst) q4 <= 0; else q4 <= q4 + d;
    always @(posedge clk, posedge rst) if (rst) q5 <= 8'h3C; else if (en) q5 <= q5 ^ d;
    always @(posedge clk, posedge load) if (load) q6 <= 8'h81; else q6 <= {q6[6:0], q6[7] ^ en};
    assign q = {q0, q1, q2, q3, q4, q5, q6};

    reg [7:0] some [3:12];
    reg [7:0] links [0:15];
    reg [159:0] broad [0:3];
    reg [7:0] old = 0;
    reg [3:0] held = 0;
    integer k;
    initial for (k = 0; k < 16; k = k + 1) links[k] = k * 7;
    always @(posedge clk) begin
        if (en) some[i] <= d;
        if (load) some[j] <= ~d;
        if (rst) links[j] <= d;
        if (en) old <= links[i];
        held <= i;
        if (en) broad[i] <= {20{d}} ^ {j, 156'd1};
    end
    assign m = {some[j], old, links[held], links[links[i][3:0]]};
    assign w = broad[j[1:0]];

    assign c = {d[7:1] & c[6:0] | {i, j[2:0]}, en};
endmodule
