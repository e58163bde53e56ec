pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)

sbc_stage(cap SOURCES figure.c language.c mapping.c message.c wording.c xml.c
          USES sbc_network PkgConfig::EXPAT)
