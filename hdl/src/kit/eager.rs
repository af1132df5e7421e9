//! A quicker way to simulate the same blocks.
//!
//! rust-hdl's `LogicBlock` runs every kernel of the design in each pass, and a pass carries a
//! change one level through the hierarchy: about 16 passes for a clock cycle of the core.
//! `EagerBlock!` derives the same trait, with the same Verilog, but a block settles completely
//! when it is visited and is passed over while its inputs stand still.
//!
//! No register can see a value from after the edge that clocks it. A kernel runs before its
//! children do, so the edge reaches every child before any child's new output reaches another.

use rust_hdl::prelude::{Block, Constant, DFF, In, Local, Logic, Out, Signal, Synth};

/// A field of an eager block. Each method says whether anything changed.
pub(crate) trait Member: Block {
    /// Takes in what the parent has driven.
    fn receive(&mut self) -> bool {
        false
    }

    /// Reacts to what the block's own kernel has driven.
    fn react(&mut self) -> bool {
        false
    }

    /// Shows the parent what the kernel has driven.
    fn publish(&mut self) -> bool {
        false
    }

    /// Whether this is a port that changed when it was last received or published.
    fn is_changed_port(&self) -> bool {
        false
    }
}

#[inline(always)]
pub(super) fn commit(signal: &mut impl Block) -> bool {
    signal.update_all();
    signal.has_changed()
}

impl<T: Synth> Member for Signal<In, T> {
    #[inline(always)]
    fn receive(&mut self) -> bool {
        commit(self)
    }

    fn is_changed_port(&self) -> bool {
        self.has_changed()
    }
}

impl<T: Synth> Member for Signal<Out, T> {
    #[inline(always)]
    fn publish(&mut self) -> bool {
        commit(self)
    }

    fn is_changed_port(&self) -> bool {
        self.has_changed()
    }
}

impl<T: Synth> Member for Signal<Local, T> {
    #[inline(always)]
    fn publish(&mut self) -> bool {
        self.update_all();
        false
    }
}

impl<T: Synth> Member for Constant<T> {}

impl<T: Synth> Member for DFF<T> {
    #[inline(always)]
    fn react(&mut self) -> bool {
        commit(&mut self.clock) && self.clock.pos_edge() && {
            self.d.update_all();
            self.update();
            commit(&mut self.q)
        }
    }
}

impl<M: Member, const N: usize> Member for [M; N] {
    #[inline(always)]
    fn react(&mut self) -> bool {
        (self.iter_mut()).fold(false, |changed, member| member.react() | changed)
    }
}

/// Derives `Block` and [`Member`] for a struct whose fields are all members.
macro_rules! EagerBlock {
    ($(#[$meta:meta])* $vis:vis struct $name:ident { $($body:tt)* }) => {
        EagerBlock!(@impl [] $name [] $($body)*);
    };
    ($(#[$meta:meta])* $vis:vis struct $name:ident<const $n:ident: usize> { $($body:tt)* }) => {
        EagerBlock!(@impl [const $n: usize] $name [$n] $($body)*);
    };
    (
        $(#[$meta:meta])* $vis:vis struct $name:ident<D: Synth $(, const $n:ident: usize)*>
        { $($body:tt)* }
    ) => {
        EagerBlock!(@impl [D: Synth $(, const $n: usize)*] $name [D $(, $n)*] $($body)*);
    };
    (
        @impl [$($bounds:tt)*] $name:ident [$($generics:tt)*]
        $($(#[$meta:meta])* $vis:vis $field:ident: $type:ty,)*
    ) => {
        impl<$($bounds)*> $name<$($generics)*> {
            fn settle(&mut self) -> bool {
                self.update();
                while $(self.$field.react())|* {
                    self.update();
                }
                $(self.$field.publish())|*
            }
        }

        impl<$($bounds)*> Member for $name<$($generics)*> {
            #[inline]
            fn react(&mut self) -> bool {
                ($(self.$field.receive())|*) && self.settle()
            }
        }

        impl<$($bounds)*> Block for $name<$($generics)*> {
            fn connect_all(&mut self) {
                self.connect();
                $(self.$field.connect_all();)*
                self.settle();
            }

            fn update_all(&mut self) {
                if !self.react() {
                    $(self.$field.publish();)*
                }
            }

            fn has_changed(&self) -> bool {
                $(self.$field.is_changed_port())||*
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                probe.visit_start_scope(name, self);
                $(self.$field.accept(stringify!($field), probe);)*
                probe.visit_end_scope(name, self);
            }
        }
    };
}
pub(crate) use EagerBlock;
