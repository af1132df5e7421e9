// Whatever the decoder, the notepad and the flash do, the store sends only its eight instructions,
// and every program (02) and sector erase (20) has an address of 10xxxx: the settings area.
module proof (
    input clock, reset_wanted, step, changed, port_busy, miso,
    input [14:0] command, input [7:0] stored,
    output bad, output seen
);
  reg started = 0;
  always @(posedge clock) started <= 1;

  wire cs_n, sck, mosi, framing;
  wire [4:0] state;
  wire [3:0] job;
  wire [2:0] beat, field, bit_count;
  \top$store store (
      .clock(clock), .reset(reset_wanted || !started), .step(step), .command(command),
      .changed(changed), .port_busy(port_busy), .stored(stored),
      .cs_n(cs_n), .sck(sck), .mosi(mosi), .miso(miso),
      .\state$q (state), .\job$q (job), .\framing$q (framing),
      .\frame.beat$q (beat), .\frame.field$q (field), .\frame.bit_count$q (bit_count)
  );

  // What the flash hears of a frame's first two bytes.
  reg sck_before = 0, writing = 0;
  reg [4:0] bits = 0;
  reg [6:0] heard = 0;
  wire hearing = !cs_n && sck && !sck_before && !bits[4];
  wire [7:0] last = {heard, mosi};
  wire instruction = hearing && bits == 7, address = hearing && bits == 15;
  wire writes = instruction ? last == 8'h02 || last == 8'h20 : writing;
  always @(posedge clock) begin
    {sck_before, writing} <= {sck, writes};
    if (hearing) {heard, bits} <= {last[6:0], bits + 5'd1};
    if (cs_n) {writing, bits} <= 0;
  end
  wire known = writes || last == 8'hab || last == 8'h05 || last == 8'h9f || last == 8'h03
      || last == 8'h06 || last == 8'h98;

  // What makes that provable by induction, in the codes of the store's enums. It is proved too.
  localparam IDLE = 3, ADVANCE = 8, ERASE = 3, PROGRAM = 7, LOAD_FACTORY = 10;
  localparam DESELECTED = 0, FETCH = 2, LOW = 3, HIGH = 4, BETWEEN = 5;
  reg [3:0] job_before = 0;
  always @(posedge clock) job_before <= job;
  wire active = beat != DESELECTED, on_the_pins = active && job < LOAD_FACTORY;
  wire [6:0] sent = {field, bit_count} + (beat == HIGH) + (beat == BETWEEN ? 8 : 0);
  wire [4:0] count = bits + hearing;
  wire consistent = beat <= BETWEEN && sck == (beat == HIGH && !cs_n)
      && (!framing || (state != IDLE && state != ADVANCE))
      && (!active || (framing && job == job_before))
      && (!active || beat == LOW || beat == HIGH || bit_count == 0)
      && cs_n == (!on_the_pins || (field == 0 && beat <= FETCH))
      && (cs_n || !writes || job == ERASE || job == PROGRAM)
      && (cs_n || (field < 2 ? count == sent : count == 16 || (count >= 8 && !writes)));

  assign bad = (instruction && !known) || (address && writes && last != 8'h10) || !consistent;
  assign seen = address && writes;
endmodule
