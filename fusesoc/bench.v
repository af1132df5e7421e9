// Sends "Hi" through the stream port of a SerLCD core built for 250 kHz. It passes when the two
// characters reach the LCD's pins and no output has been x or z since the first reset.
module bench;
    localparam CYCLES = 40000;  // 160 ms

    reg clock = 0;
    reg reset = 1;
    reg [15:0] unsent = "Hi";
    wire in_valid = !reset && unsent != 0;
    wire uart_tx, i2c_sda_low, in_ready, out_valid, lcd_rs, lcd_e, backlight, contrast, tone;
    wire flash_cs_n, flash_sck, flash_mosi;
    wire [7:0] out_data;
    wire [3:0] lcd_data, keypad_row_low, status;
    wire [31:0] outputs = {
        uart_tx, i2c_sda_low, in_ready, out_valid, lcd_rs, lcd_e, backlight, contrast, tone,
        flash_cs_n, flash_sck, flash_mosi, out_data, lcd_data, keypad_row_low, status
    };

    lcd_backpack core (
        .clock(clock), .reset(reset), .factory_reset(1'b0), .status(status),
        .dialect(3'd0), .jumpers(2'd0), .size(3'd0),
        .in_data(unsent[15:8]), .in_valid(in_valid), .in_ready(in_ready),
        .out_data(out_data), .out_valid(out_valid), .out_ready(1'b1),
        .uart_rx(1'b1), .uart_tx(uart_tx),
        .i2c_scl(1'b1), .i2c_sda(1'b1), .i2c_sda_low(i2c_sda_low),
        .spi_cs_n(1'b1), .spi_sck(1'b1), .spi_mosi(1'b0),
        .lcd_rs(lcd_rs), .lcd_e(lcd_e), .lcd_data(lcd_data),
        .backlight(backlight), .contrast(contrast), .tone(tone),
        .keypad_row_low(keypad_row_low), .keypad_column(3'b111),
        .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(flash_mosi),
        .flash_miso(1'b0)
    );

    always #1 clock = !clock;

    always @(posedge clock) begin
        if (in_valid && in_ready) unsent <= unsent << 8;
        if (!reset && ^outputs === 1'bx) $fatal(1, "FAIL: the outputs are %b", outputs);
    end

    reg [15:0] written = 0;
    reg shown = 0;
    always @(negedge lcd_e)
        if (lcd_rs) begin
            written = {written[11:0], lcd_data};
            if (written == "Hi") shown = 1;
        end

    initial begin
        repeat (4) @(negedge clock);
        reset = 0;
        repeat (CYCLES) @(negedge clock);
        if (!shown) $fatal(1, "FAIL: the text never reached the LCD");
        $display("PASS");
        $finish;
    end
endmodule
