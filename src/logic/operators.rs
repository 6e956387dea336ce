//! Arithmetic and bit plumbing on wires of any width.
//!
//! Each operator has a plain definition on whole values, which folds constants and serves wide wires.
//! Wires of one word get a single operation instead.

use super::execute::Code;
use super::{Builder, MAX_WIDTH, Value, Wire, mask};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Division by zero gives `x`.
    Divide {
        signed: bool,
    },
    Remainder {
        signed: bool,
    },
    And,
    Or,
    Xor,
    Equal,
    Less {
        signed: bool,
    },
    ShiftLeft,
    ShiftRight {
        signed: bool,
    },
}

impl Operator {
    fn apply(self, left: Value, right: Value) -> Option<u128> {
        let ones = Some(mask(left.width));
        match self {
            Self::And if left.bits == Some(0) || right.bits == Some(0) => return Some(0),
            Self::Or if left.bits == ones || right.bits == ones => return ones,
            _ => {}
        }
        let (a, b, signed_a, signed_b) = (left.bits?, right.bits?, left.signed()?, right.signed()?);
        let places = b.min(MAX_WIDTH.into()) as u32;
        Some(match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide { .. } | Self::Remainder { .. } if b == 0 => return None,
            Self::Divide { signed: false } => a / b,
            Self::Divide { signed: true } => signed_a.wrapping_div(signed_b) as u128,
            Self::Remainder { signed: false } => a % b,
            Self::Remainder { signed: true } => signed_a.wrapping_rem(signed_b) as u128,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Equal => (a == b).into(),
            Self::Less { signed: false } => (a < b).into(),
            Self::Less { signed: true } => (signed_a < signed_b).into(),
            Self::ShiftLeft => a.unbounded_shl(places),
            Self::ShiftRight { signed: false } => a.unbounded_shr(places),
            Self::ShiftRight { signed: true } => signed_a.unbounded_shr(places) as u128,
        })
    }

    fn code(self) -> Option<Code> {
        Some(match self {
            Self::Add => Code::Add,
            Self::Subtract => Code::Subtract,
            Self::Multiply => Code::Multiply,
            Self::And => Code::And,
            Self::Or => Code::Or,
            Self::Xor => Code::Xor,
            Self::Equal => Code::Equal,
            Self::Less { signed: false } => Code::Less,
            Self::ShiftLeft => Code::ShiftLeft,
            Self::ShiftRight { signed: false } => Code::ShiftRight,
            _ => return None,
        })
    }
}

impl Builder {
    /// Emits `operation` if there is one and everything fits a word, and else falls back on `definition`.
    fn operate<const N: usize>(
        &mut self,
        inputs: [Wire; N],
        width: u32,
        operation: Option<(Code, [u32; 3])>,
        definition: impl Fn([Value; N]) -> Option<u128> + Send + Sync + 'static,
    ) -> Wire {
        let constants: Option<Vec<Value>> = inputs.iter().map(|&input| self.constant_value(input)).collect();
        if let Some(Ok(values)) = constants.map(<[Value; N]>::try_from) {
            return self.constant(Value { bits: definition(values).map(|bits| bits & mask(width)), width });
        }
        match operation.filter(|_| width <= 32 && inputs.iter().all(|input| input.width <= 32)) {
            Some((code, operands)) => self.emit(code, width, operands),
            None => self.compute(inputs, width, move |values, _| definition(values)),
        }
    }

    /// The operands are equally wide, except in a shift. A comparison gives one bit.
    pub fn binary(&mut self, operator: Operator, left: Wire, right: Wire) -> Wire {
        let width = if matches!(operator, Operator::Equal | Operator::Less { .. }) { 1 } else { left.width };
        let is_fixed = [left, right].iter().all(|&wire| self.constant_value(wire).is_some());
        if left.width.max(right.width) <= 32
            && !is_fixed
            && let Some(result) = self.through_unsigned(operator, left, right)
        {
            return result;
        }
        let operation = operator.code().map(|code| (code, [left.slot(), right.slot(), mask(width) as u32]));
        self.operate([left, right], width, operation, move |[left, right]| operator.apply(left, right))
    }

    /// A few single operations are much faster than a call.
    fn through_unsigned(&mut self, operator: Operator, left: Wire, right: Wire) -> Option<Wire> {
        Some(match operator {
            Operator::Less { signed: true } => {
                let sign = self.number(1 << (left.width - 1), left.width);
                let [left, right] = [left, right].map(|wire| self.binary(Operator::Xor, wire, sign));
                self.binary(Operator::Less { signed: false }, left, right)
            }
            Operator::ShiftRight { signed: true } => {
                let sign = self.slice(left, left.width - 1, 1);
                let signs = self.sign_extend(sign, left.width);
                let magnitude = self.binary(Operator::Xor, left, signs);
                let shifted = self.binary(Operator::ShiftRight { signed: false }, magnitude, right);
                self.binary(Operator::Xor, shifted, signs)
            }
            _ => return None,
        })
    }

    pub fn not(&mut self, wire: Wire) -> Wire {
        let ones = self.number(u128::MAX, wire.width);
        self.binary(Operator::Xor, wire, ones)
    }

    pub fn is_zero(&mut self, wire: Wire) -> Wire {
        let zero = self.number(0, wire.width);
        self.binary(Operator::Equal, wire, zero)
    }

    /// `width` bits from bit `low` up. Bits that the wire lacks are zero.
    pub fn slice(&mut self, wire: Wire, low: u32, width: u32) -> Wire {
        if low == 0 && width >= wire.width && width.div_ceil(32) == wire.width.div_ceil(32) {
            return Wire { width, ..wire };
        }
        let operation = (low < 32).then_some((Code::Slice, [wire.slot(), low, mask(width) as u32]));
        self.operate([wire], width, operation, move |[value]| Some(value.bits?.unbounded_shr(low)))
    }

    /// Cuts high bits off, or adds zeros.
    pub fn resize(&mut self, wire: Wire, width: u32) -> Wire {
        self.slice(wire, 0, width)
    }

    /// Cuts high bits off, or adds copies of the highest.
    pub fn sign_extend(&mut self, wire: Wire, width: u32) -> Wire {
        if width <= wire.width {
            return self.resize(wire, width);
        }
        let operation =
            (Code::SignExtend, [wire.slot(), 32u32.saturating_sub(wire.width), mask(width) as u32]);
        self.operate([wire], width, Some(operation), |[value]| Some(value.signed()? as u128))
    }

    /// Shifts left by a fixed number of places, within the wire's width.
    pub fn raise(&mut self, wire: Wire, places: u32) -> Wire {
        let operation =
            (places < 32).then_some((Code::Raise, [wire.slot(), places, mask(wire.width) as u32]));
        self.operate([wire], wire.width, operation, move |[value]| Some(value.bits?.unbounded_shl(places)))
    }

    /// Side by side, the first lowest. Together they are at most [`MAX_WIDTH`] wide.
    pub fn join(&mut self, pieces: &[Wire]) -> Wire {
        let joined = pieces.iter().copied().reduce(|low, high| {
            let operation = (Code::Insert, [low.slot(), high.slot(), low.width]);
            let width = (low.width + high.width).min(MAX_WIDTH);
            self.operate([low, high], width, Some(operation), |[low, high]| {
                Some(low.bits? | high.bits?.unbounded_shl(low.width))
            })
        });
        joined.unwrap_or_else(|| self.unknown(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::World;

    /// Builds each operation on registers, where it runs, and on constants, where its definition folds it.
    #[test]
    fn operations_agree_with_their_definitions() {
        use Operator::*;
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..3000 {
            let width = random.choice([1, 5, 16, 31, 32, 33, 64]).unwrap();
            let (signed, places, other) = (random.bool(), random.u32(..70), random.u32(1..70));
            let values = [(); 2].map(|()| {
                let bits = [None, Some(0), Some(u128::MAX), Some(random.u128(..40)), Some(random.u128(..))];
                Value { bits: random.choice(bits).unwrap().map(|bits| bits & mask(width)), width }
            });
            let mut logic = Builder::default();
            let operands =
                [values.map(|value| logic.register(value)), values.map(|value| logic.constant(value))];
            let [run, folded] = operands.map(|[a, b]| {
                let operators = [Add, Subtract, Multiply, And, Or, Xor, Equal, ShiftLeft];
                let operators = operators.into_iter().chain([Less { signed }, ShiftRight { signed }]);
                let mut wires: Vec<Wire> = operators.map(|operator| logic.binary(operator, a, b)).collect();
                wires.extend([logic.not(a), logic.slice(a, places, other), logic.sign_extend(a, other)]);
                wires.extend([logic.raise(a, places), logic.join(&[a, b]), logic.resize(a, other)]);
                wires
            });
            let mut program = logic.finish();
            if random.bool() {
                program.forgo_machine_code();
            }
            let (mut slots, mut world) = (program.initial.clone(), World::default());
            program.settle(&mut slots, &mut world);
            program.observe(&mut slots, &mut world);
            for (index, (run, folded)) in run.iter().zip(&folded).enumerate() {
                assert_eq!(run.read(&slots), folded.read(&slots), "operation {index} on {values:?}");
            }
        }
    }
}
