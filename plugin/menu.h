/* Tools > sbcheck: choosing the case of the open capture, and saving its report. */
#pragma once

/* Call it after sbc_config_register(). */
void sbc_menu_register(int protocol);
