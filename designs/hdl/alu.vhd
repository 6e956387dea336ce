-- The ALU of the single-cycle MIPS. `op` numbers the operations as that processor's control unit does.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity alu is
    port (
        clk : in std_logic;
        op : in std_logic_vector(4 downto 0);
        a, b : in std_logic_vector(31 downto 0);
        shamt : in std_logic_vector(4 downto 0);
        zero, negative : out std_logic;
        result : out std_logic_vector(31 downto 0)
    );
end entity;

architecture rtl of alu is
    signal ua, ub, y : unsigned(31 downto 0);
    signal hi, lo : unsigned(31 downto 0) := (others => '0');
    signal product : unsigned(63 downto 0);
    signal places : natural range 0 to 31;
begin
    ua <= unsigned(a);
    ub <= unsigned(b);
    places <= to_integer(unsigned(shamt)) when unsigned(op) < 13 else to_integer(ua(4 downto 0));
    product <= ua * ub when unsigned(op) = 20 else unsigned(signed(a) * signed(b));

    process (all) begin
        y <= (others => '0');
        case to_integer(unsigned(op)) is
            when 0 | 1 => y <= ua + ub;
            when 2 | 3 => y <= ua - ub;
            when 4 => y <= ua and ub;
            when 5 => y <= ua or ub;
            when 6 => y <= ua xor ub;
            when 7 => y <= ua nor ub;
            when 8 => if signed(a) < signed(b) then y(0) <= '1'; end if;
            when 9 => if ua < ub then y(0) <= '1'; end if;
            when 10 | 13 => y <= shift_left(ub, places);
            when 11 | 14 => y <= shift_right(ub, places);
            when 12 | 15 => y <= unsigned(shift_right(signed(b), places));
            when 16 => y <= ub(15 downto 0) & x"0000";
            when 17 => y <= ua;
            when 18 => y <= ub;
            when 21 => y <= product(31 downto 0);
            when 24 => y <= hi;
            when 25 => y <= lo;
            when others => null;
        end case;
    end process;

    process (clk) begin
        if rising_edge(clk) then
            case to_integer(unsigned(op)) is
                when 19 | 20 | 21 =>
                    hi <= product(63 downto 32);
                    lo <= product(31 downto 0);
                when 22 =>
                    if ub /= 0 then
                        hi <= unsigned(signed(a) rem signed(b));
                        lo <= unsigned(signed(a) / signed(b));
                    end if;
                when 23 =>
                    if ub /= 0 then
                        hi <= ua rem ub;
                        lo <= ua / ub;
                    end if;
                when 26 => hi <= ua;
                when 27 => lo <= ua;
                when others => null;
            end case;
        end if;
    end process;

    result <= std_logic_vector(y);
    zero <= '1' when y = 0 else '0';
    negative <= y(31);
end architecture;
