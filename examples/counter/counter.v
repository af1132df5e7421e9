// Counts pulses and prints the count on row 2 of an LCD, through the core's stream port.
// A host on the UART or I2C pins can still use the rest of the display.
//
// The core comes from: lcd-backpack verilog --only lcd03,uart,i2c,stream --clock 500kHz
`default_nettype none

module counter (
    input  wire       clock,
    input  wire       reset,
    input  wire       pulse,     // Counted in each cycle that it is high.
    input  wire       use_uart,  // Read on leaving reset. Otherwise the host is on I2C.
    input  wire       uart_rx,
    output wire       uart_tx,
    input  wire       i2c_scl,
    input  wire       i2c_sda,   // The level on the bus is this one ANDed with the core's pull.
    output wire       i2c_sda_bus,
    output wire       lcd_rs,
    output wire       lcd_e,
    output wire [3:0] lcd_data
);
    localparam [2:0] LCD03 = 3'd4;
    localparam [7:0] SET_CURSOR = 8'd3;
    localparam [2:0] DONE = 3'd6;

    reg  [3:0] tens, ones;
    reg  [7:0] shown;  // The digits being sent, or last sent.
    reg  [2:0] step;
    reg  [7:0] in_data;
    wire       in_valid = step != DONE;
    wire       in_ready;
    wire       i2c_sda_low;

    always @(posedge clock)
        if (reset) {tens, ones} <= 8'h00;
        else if (pulse) begin
            ones <= ones == 4'd9 ? 4'd0 : ones + 4'd1;
            if (ones == 4'd9) tens <= tens == 4'd9 ? 4'd0 : tens + 4'd1;
        end

    always @(*)
        case (step)
            3'd0:    in_data = SET_CURSOR;
            3'd1:    in_data = 8'd2;  // Row
            3'd2:    in_data = 8'd1;  // Column
            3'd3:    in_data = "#";
            3'd4:    in_data = {4'h3, shown[7:4]};
            default: in_data = {4'h3, shown[3:0]};
        endcase

    always @(posedge clock)
        if (reset) begin
            shown <= 8'h00;
            step  <= 3'd0;
        end else if (in_valid) begin
            if (in_ready) step <= step + 3'd1;
        end else if (shown != {tens, ones}) begin
            shown <= {tens, ones};
            step  <= 3'd0;
        end

    assign i2c_sda_bus = i2c_sda && !i2c_sda_low;

    lcd_backpack display (
        .clock(clock), .reset(reset), .factory_reset(1'b0), .status(),
        .dialect(LCD03), .jumpers({1'b0, use_uart}), .size(3'd0),
        .in_data(in_data), .in_valid(in_valid), .in_ready(in_ready),
        .out_data(), .out_valid(), .out_ready(1'b1),
        .uart_rx(uart_rx), .uart_tx(uart_tx),
        .i2c_scl(i2c_scl), .i2c_sda(i2c_sda_bus), .i2c_sda_low(i2c_sda_low),
        .spi_cs_n(1'b1), .spi_sck(1'b1), .spi_mosi(1'b0),
        .lcd_rs(lcd_rs), .lcd_e(lcd_e), .lcd_data(lcd_data),
        .backlight(), .contrast(), .tone(),
        .keypad_row_low(), .keypad_column(3'b111),
        .flash_cs_n(), .flash_sck(), .flash_mosi(), .flash_miso(1'b1)
    );
endmodule

`default_nettype wire
