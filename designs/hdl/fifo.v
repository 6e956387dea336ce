// A queue of eight bytes. Each pointer has one bit more than it needs, which tells full from empty.
module fifo (
    input clk, reset, push, pop,
    input [7:0] data_in,
    output reg [7:0] data_out = 0,
    output full, empty
);
    reg [7:0] slots [0:7];
    reg [3:0] head = 0, tail = 0;
    wire writing = push && !full;
    wire reading = pop && !empty;

    assign empty = head == tail;
    assign full = (head ^ tail) == 4'b1000;

    always @(posedge clk) begin
        if (writing) slots[tail[2:0]] <= data_in;
        if (reading) data_out <= slots[head[2:0]];
        if (reset) tail <= 0; else if (writing) tail <= tail + 1'b1;
        if (reset) head <= 0; else if (reading) head <= head + 1'b1;
    end
endmodule
