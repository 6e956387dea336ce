// One of each thing that is drawn but not simulated, around a counter that is.
module unsimulated (input clk, slow, en, d, inout pad, output reg [3:0] count = 0, output reg held, other, falling, output y, ring);
    always @(posedge clk) count <= count + 1'b1;
    always @* if (en) held = d;
    always @(posedge slow) other <= d;
    always @(negedge clk) falling <= d;
    assign pad = en ? d : 1'bz;
    vendor_cell cell0 (.a(d), .y(y));
    assign ring = ~(ring & en);
endmodule
