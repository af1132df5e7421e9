//! The core joined to each port.

use super::{apb::Apb, axi_lite::AxiLite, wishbone::Wishbone};
use crate::{
    config::{Config, ConfigError},
    kit::*,
    top::Core,
    vocabulary::{Op, Part},
};

/// Defines a block that has a port's bus signals, `irq`, and the core's pins but for the stream.
macro_rules! core_with_port {
    ($(#[$doc:meta])* $name:ident($port:ident) $bus_inputs:tt $bus_outputs:tt) => {
        core_with_port! {
            @define $(#[$doc])* $name($port) $bus_inputs $bus_outputs
            {
                reset: Bit, dialect: Bits<3>, jumpers: Bits<2>, size: Bits<3>, uart_rx: Bit,
                i2c_scl: Bit, i2c_sda: Bit, spi_cs_n: Bit, spi_sck: Bit, spi_mosi: Bit,
                keypad_column: Bits<3>, flash_miso: Bit, factory_reset: Bit,
            }
            {
                uart_tx: Bit, i2c_sda_low: Bit, lcd_rs: Bit, lcd_e: Bit, lcd_e2: Bit, lcd_data: Bits<4>,
                backlight: Bit, backlight_green: Bit, backlight_blue: Bit, contrast: Bit, tone: Bit,
                keypad_row_low: Bits<4>, flash_cs_n: Bit, flash_sck: Bit, flash_mosi: Bit,
                status: Bits<4>,
            }
        }
    };
    (
        @define $(#[$doc:meta])* $name:ident($port:ident)
        { $($(#[$bus_in_doc:meta])* $bus_in:ident: $bus_in_type:ty,)* }
        { $($(#[$bus_out_doc:meta])* $bus_out:ident: $bus_out_type:ty,)* }
        { $($pin_in:ident: $pin_in_type:ty,)* }
        { $($pin_out:ident: $pin_out_type:ty,)* }
    ) => {
        block! {
            $(#[$doc])*
            ///
            /// The registers are `DATA` at offset 0, `STATUS` at 4 and `KEYS` at 8.
            pub struct $name {
                /// The core's clock, and the bus's.
                pub clock: Port<In, Clock>,
                $(
                    #[doc = concat!("As [`Core::", stringify!($pin_in), "`].")]
                    pub $pin_in: Port<In, $pin_in_type>,
                )*
                $(
                    #[doc = concat!("As [`Core::", stringify!($pin_out), "`].")]
                    pub $pin_out: Port<Out, $pin_out_type>,
                )*
                $($(#[$bus_in_doc])* pub $bus_in: Port<In, $bus_in_type>,)*
                $($(#[$bus_out_doc])* pub $bus_out: Port<Out, $bus_out_type>,)*
                /// High while a reply waits in `DATA`.
                pub irq: Port<Out, Bit>,
                port: $port,
                core: Core,
            }
        }

        impl $name {
            /// Builds the core that `config` describes, behind this bus.
            ///
            /// # Errors
            ///
            /// When `config` leaves out [`Part::Stream`], which the bus feeds.
            pub fn new(config: &Config) -> Result<Self, ConfigError> {
                Ok(Self {
                    port: $port::new(has_replies(with_stream(config)?)),
                    core: Core::new(config),
                    ..Self::blank()
                })
            }
        }

        impl Logic for $name {
            #[hdl_gen]
            fn update(&mut self) {
                clock!(self, clock, port, core);
                $(self.core.$pin_in.next = self.$pin_in.val();)*
                $(self.$pin_out.next = self.core.$pin_out.val();)*
                $(self.port.$bus_in.next = self.$bus_in.val();)*
                $(self.$bus_out.next = self.port.$bus_out.val();)*
                self.irq.next = self.port.irq.val();
                self.port.reset.next = self.reset.val();
                self.port.from_core.next.in_ready = self.core.in_ready.val();
                self.port.from_core.next.out_data = self.core.out_data.val().into();
                self.port.from_core.next.out_valid = self.core.out_valid.val();
                self.port.from_core.next.status = self.core.status.val().into();
                self.port.from_core.next.keys = self.core.keys.val();
                self.core.in_data.next = self.port.to_core.val().in_data.into();
                self.core.in_valid.next = self.port.to_core.val().in_valid;
                self.core.out_ready.next = true;
            }
        }
    };
}

fn with_stream(config: &Config) -> Result<&Config, ConfigError> {
    match config.has(Part::Stream) {
        true => Ok(config),
        false => Err(ConfigError::NotBuiltIn {
            name: Part::Stream.to_string(),
            only: config.only().clone(),
        }),
    }
}

fn has_replies(config: &Config) -> bool {
    config.program().has(Op::Reply) || config.program().has(Op::ReplyKey)
}

core_with_port! {
    /// [`Core`] as a Wishbone B4 slave for classic cycles.
    ///
    /// ```
    /// use lcd_backpack_hdl::{Config, ConfigError, WishboneCore};
    ///
    /// let only = |list: &str| Config::builder().only(Some(list.parse()?)).build();
    /// let display = WishboneCore::new(&only("terminal,stream")?)?;
    /// assert!(WishboneCore::new(&only("terminal,uart")?).is_err());
    /// # Ok::<(), ConfigError>(())
    /// ```
    WishboneCore(Wishbone)
    {
        /// A bus cycle is in progress.
        wb_cyc: Bit,
        /// This slave is addressed.
        wb_stb: Bit,
        /// 1 writes, 0 reads.
        wb_we: Bit,
        /// The address, in bytes.
        wb_adr: Bits<4>,
        /// The byte lanes of a write. A read ignores them.
        wb_sel: Bits<4>,
        /// The word to write.
        wb_dat_w: Bits<32>,
    }
    {
        /// The word read, while `wb_ack`.
        wb_dat_r: Bits<32>,
        /// The transfer ends at the next clock edge.
        wb_ack: Bit,
    }
}

core_with_port! {
    /// [`Core`] as an APB4 completer.
    ApbCore(Apb)
    {
        /// This completer is addressed.
        apb_psel: Bit,
        /// The access phase.
        apb_penable: Bit,
        /// 1 writes, 0 reads.
        apb_pwrite: Bit,
        /// The address, in bytes.
        apb_paddr: Bits<4>,
        /// Ignored.
        apb_pprot: Bits<3>,
        /// The byte lanes of a write. Tie them high for APB3.
        apb_pstrb: Bits<4>,
        /// The word to write.
        apb_pwdata: Bits<32>,
    }
    {
        /// The word read, while `apb_pready`.
        apb_prdata: Bits<32>,
        /// The transfer ends at the next clock edge.
        apb_pready: Bit,
        /// With `apb_pready`: the address is unmapped.
        apb_pslverr: Bit,
    }
}

core_with_port! {
    /// [`Core`] as an AXI4-Lite subordinate.
    AxiLiteCore(AxiLite)
    {
        /// A write's address is offered.
        s_axil_awvalid: Bit,
        /// That address, in bytes.
        s_axil_awaddr: Bits<4>,
        /// Ignored.
        s_axil_awprot: Bits<3>,
        /// A write's data is offered.
        s_axil_wvalid: Bit,
        /// The word to write.
        s_axil_wdata: Bits<32>,
        /// Its byte lanes.
        s_axil_wstrb: Bits<4>,
        /// A write's response is taken.
        s_axil_bready: Bit,
        /// A read's address is offered.
        s_axil_arvalid: Bit,
        /// That address, in bytes.
        s_axil_araddr: Bits<4>,
        /// Ignored.
        s_axil_arprot: Bits<3>,
        /// A read's data is taken.
        s_axil_rready: Bit,
    }
    {
        /// A write's address is taken, which waits for its data.
        s_axil_awready: Bit,
        /// A write's data is taken, which waits for its address.
        s_axil_wready: Bit,
        /// A write's response is offered.
        s_axil_bvalid: Bit,
        /// `OKAY`, or `SLVERR` for an unmapped address.
        s_axil_bresp: Bits<2>,
        /// A read's address is taken.
        s_axil_arready: Bit,
        /// A read's data is offered.
        s_axil_rvalid: Bit,
        /// The word read.
        s_axil_rdata: Bits<32>,
        /// `OKAY`, or `SLVERR` for an unmapped address.
        s_axil_rresp: Bits<2>,
    }
}
