// A traffic light that turns red for a pedestrian. The reset does not wait for the clock.
module traffic (
    input logic clk, reset_n, button,
    output logic red, amber, green
);
    typedef enum logic [1:0] {GO, SLOW, STOP, READY} state_t;
    state_t state = GO;
    logic [1:0] waited = 0;

    always_ff @(posedge clk or negedge reset_n)
        if (!reset_n) state <= GO;
        else case (state)
            GO: if (button) state <= SLOW;
            SLOW: state <= STOP;
            STOP: if (&waited) state <= READY;
            READY: state <= GO;
        endcase

    always_ff @(posedge clk) waited <= state == STOP ? waited + 2'd1 : 2'd0;

    assign red = state == STOP || state == READY;
    assign amber = state == SLOW || state == READY;
    assign green = state == GO;
endmodule
