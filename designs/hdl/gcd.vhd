-- Euclid's algorithm: takes the smaller number from the larger until they are equal.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity operand is
    generic (WIDTH : positive);
    port (
        clk, reset, load : in std_logic;
        first, other : in unsigned(WIDTH - 1 downto 0);
        value : out unsigned(WIDTH - 1 downto 0)
    );
end entity;

architecture rtl of operand is
    signal held : unsigned(WIDTH - 1 downto 0) := to_unsigned(1, WIDTH);
begin
    process (clk, reset) begin
        if reset = '1' then
            held <= to_unsigned(1, WIDTH);
        elsif rising_edge(clk) then
            if load = '1' then held <= first;
            elsif held > other then held <= held - other;
            end if;
        end if;
    end process;
    value <= held;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity gcd is
    port (
        clk, reset, start : in std_logic;
        a, b : in std_logic_vector(5 downto 0);
        result : out std_logic_vector(5 downto 0);
        done : out std_logic
    );
end entity;

architecture rtl of gcd is
    signal x, y : unsigned(5 downto 0);
begin
    left : entity work.operand generic map (6) port map (clk, reset, start, unsigned(a), y, x);
    right : entity work.operand generic map (6) port map (clk, reset, start, unsigned(b), x, y);
    result <= std_logic_vector(x);
    done <= '1' when x = y else '0';
end architecture;
