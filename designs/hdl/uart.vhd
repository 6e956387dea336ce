-- Sends a byte over one wire: a start bit, the lowest bit first, and a stop bit.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity uart is
    generic (CYCLES_PER_BIT : positive := 3);
    port (
        clk, send : in std_logic;
        data : in std_logic_vector(7 downto 0);
        tx, busy : out std_logic
    );
end entity;

architecture rtl of uart is
    type phase_t is (idle, sending);
    signal phase : phase_t := idle;
    signal frame : std_logic_vector(9 downto 0) := (others => '1');
    signal ticks : natural range 0 to CYCLES_PER_BIT - 1 := 0;
    signal bits : unsigned(3 downto 0) := (others => '0');
begin
    process (clk) begin
        if rising_edge(clk) then
            case phase is
                when idle =>
                    if send = '1' then
                        frame <= '1' & data & '0';
                        bits <= to_unsigned(9, 4);
                        phase <= sending;
                    end if;
                when sending =>
                    if ticks < CYCLES_PER_BIT - 1 then
                        ticks <= ticks + 1;
                    else
                        ticks <= 0;
                        frame <= '1' & frame(9 downto 1);
                        bits <= bits - 1;
                        if bits = 0 then phase <= idle; end if;
                    end if;
            end case;
        end if;
    end process;

    tx <= frame(0);
    busy <= '1' when phase = sending else '0';
end architecture;
