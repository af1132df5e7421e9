// A Cu with pull-ups, jumpers and a host wired to its pads, presented with the core's ports.
// `reset` goes nowhere, because the board has to reset itself.
module wired_cu (
    input clock, reset, factory_reset,
    input [2:0] dialect, size, keypad_column,
    input [1:0] jumpers,
    input uart_rx, i2c_scl, i2c_sda, spi_cs_n, spi_sck, spi_mosi, flash_miso,
    input [7:0] in_data,
    input in_valid, out_ready,
    output uart_tx, i2c_sda_low, in_ready, out_valid, lcd_rs, lcd_e, backlight, contrast, tone,
    output flash_cs_n, flash_sck, flash_mosi,
    output [7:0] out_data,
    output [3:0] lcd_data, keypad_row_low, status
);
    wire sda;
    wire [3:0] row;
    pullup (sda);
    pullup (row[0]);
    pullup (row[1]);
    pullup (row[2]);
    pullup (row[3]);

    // The bench folds the board's pull into `i2c_sda`, so the host only pulls while the clock is
    // low: the rising edge samples both pulls, and after it the line shows the board's alone.
    reg settled = 0, toggle = 0;
    always @(posedge clock) settled <= !toggle;
    always @(negedge clock) toggle <= settled;
    assign sda = !i2c_sda && settled == toggle ? 1'b0 : 1'bz;

    assign i2c_sda_low = !sda;
    assign keypad_row_low = ~row;
    assign {in_ready, out_valid, out_data} = 0;

    board board (
        .clock(clock), .button_n(1'b1),
        .dialect_n(~dialect), .jumpers_n(~jumpers), .size_n(~size),
        .usb_rx(uart_rx), .usb_tx(uart_tx), .uart_rx(1'b1),
        .i2c_scl(i2c_scl), .i2c_sda(sda),
        .spi_cs_n(spi_cs_n), .spi_sck(spi_sck), .spi_mosi(spi_mosi),
        .lcd_rs(lcd_rs), .lcd_e(lcd_e), .lcd_data(lcd_data),
        .backlight(backlight), .contrast(contrast), .tone(tone),
        .keypad_row_0(row[0]), .keypad_row_1(row[1]), .keypad_row_2(row[2]), .keypad_row_3(row[3]),
        .keypad_column(keypad_column),
        .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(flash_mosi),
        .flash_miso(flash_miso),
        .led_ready(status[0]), .led_received(status[1]), .led_error(status[2]),
        .led_flash_fault(status[3])
    );
endmodule

// yosys's tristate driver, which nextpnr folds into the pad.
module \$_TBUF_ (input A, E, output Y);
    assign Y = E ? A : 1'bz;
endmodule
